using System.CommandLine;
using System.CommandLine.Parsing;
using System.Numerics;

namespace Moho.Cli.Commands;

/// <summary>Options whose numbers are checked as they are parsed.</summary>
internal static class NumberOption
{
    /// <summary>One number from <paramref name="min"/> to <paramref name="max"/>.</summary>
    public static Option<T> Create<T>(string name, string helpName, string description, T fallback, T min, T max)
        where T : INumber<T>
    {
        void CheckRange(OptionResult result)
        {
            // What is no number at all is reported by the parser.
            if (result.Tokens.Count != 1)
                return;
            string word = result.Tokens[0].Value;
            if (T.TryParse(word, null, out T? value) && !IsWithin(value, min, max))
                result.AddError($"{name} must be from {min} to {max}, not {word}.");
        }

        Option<T> option = new(name)
        {
            Description = description,
            HelpName = helpName,
            DefaultValueFactory = _ => fallback,
        };
        option.Validators.Add(CheckRange);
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
    )
    {
        double[] Parse(ArgumentResult result)
        {
            string[] words = [.. result.Tokens.SelectMany(token => token.Value.Split(','))];
            double[] values = [.. words.Select(NumberOrNaN)];
            int wrong = Array.FindIndex(values, value => !IsWithin(value, min, max));
            if (wrong >= 0)
                result.AddError($"{name} takes {helpName}, from {min} to {max}, not '{words[wrong]}'.");
            else if (count is not null && values.Length != count)
                result.AddError($"{name} takes {count} numbers between commas: {helpName}.");
            return values;
        }

        return new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = Parse,
        };
    }

    /// <summary>The least and the greatest of something.</summary>
    public static Option<double[]> Range(string name, string description, double min, double max) =>
        List(name, "MIN,MAX", description, min, max, count: 2);

    /// <summary>What a <see cref="Range"/> option holds, in either order, or else the fallback.</summary>
    public static (double Min, double Max) GetRange(
        this ParseResult parsed,
        Option<double[]> option,
        double min,
        double max
    )
    {
        double[]? given = parsed.GetValue(option);
        return given?.Length == 2 ? (given.Min(), given.Max()) : (min, max);
    }

    /// <summary>False for NaN.</summary>
    private static bool IsWithin<T>(T value, T min, T max)
        where T : INumber<T> => value >= min && value <= max;

    private static double NumberOrNaN(string word) => double.TryParse(word, out double value) ? value : double.NaN;
}
