using System.CommandLine;
using System.Numerics;

namespace Moho.Cli.Commands;

/// <summary>Options whose numbers are checked as they are parsed.</summary>
internal static class NumberOption
{
    public static Option<T> Create<T>(string name, string helpName, string description, T fallback, T min, T max)
        where T : INumber<T>
    {
        Option<T> option = new(name)
        {
            Description = description,
            HelpName = helpName,
            DefaultValueFactory = _ => fallback,
        };
        option.Validators.Add(result =>
        {
            if (
                result.Tokens is [var token]
                && T.TryParse(token.Value, null, out T? value)
                && !(value >= min && value <= max)
            )
            {
                result.AddError($"{name} must be from {min} to {max}, not {token.Value}.");
            }
        });
        return option;
    }

    /// <summary>Numbers between commas, or given by repeating the option.</summary>
    /// <param name="count">How many there must be; null for any number.</param>
    public static Option<double[]> List(
        string name,
        string helpName,
        string description,
        double min,
        double max,
        int? count = null
    ) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = result =>
            {
                string[] words = [.. result.Tokens.SelectMany(token => token.Value.Split(','))];
                double[] values =
                [
                    .. words.Select(word => double.TryParse(word, out double value) ? value : double.NaN),
                ];
                if (Array.FindIndex(values, value => !(value >= min && value <= max)) is >= 0 and var wrong)
                    result.AddError($"{name} takes {helpName}, from {min} to {max}, not '{words[wrong]}'.");
                else if (count is not null && values.Length != count)
                    result.AddError($"{name} takes {count} numbers between commas: {helpName}.");
                return values;
            },
        };

    /// <summary>The least and the greatest of something.</summary>
    public static Option<double[]> Range(string name, string description, double min, double max) =>
        List(name, "MIN,MAX", description, min, max, count: 2);

    /// <summary>What a <see cref="Range"/> option holds, in either order, or else the fallback.</summary>
    public static (double Min, double Max) GetRange(
        this ParseResult parsed,
        Option<double[]> option,
        double min,
        double max
    ) => parsed.GetValue(option) is [var a, var b] ? (Math.Min(a, b), Math.Max(a, b)) : (min, max);
}
