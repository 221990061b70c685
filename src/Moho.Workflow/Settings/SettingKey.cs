using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Encodings.Web;
using Moho.Seismology;

namespace Moho.Workflow.Settings;

/// <summary>A property of a settings record, as the file and <c>--set</c> see it.</summary>
internal sealed class SettingKey(PropertyInfo property, SettingAttribute attribute)
{
    public string Name { get; } = Names.Key(property.Name);

    public string Description =>
        ValueType.IsEnum ? $"{attribute.Description} One of {Choices}." : attribute.Description;

    public Type ValueType => Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    private string Choices => string.Join(", ", Enum.GetValues(ValueType).Cast<Enum>().Select(Names.Word));

    public static IEnumerable<SettingKey> Of(Type record) =>
        from property in record.GetProperties()
        let attribute = property.GetCustomAttribute<SettingAttribute>()
        where attribute is not null
        orderby property.MetadataToken
        select new SettingKey(property, attribute);

    /// <summary>A value in TOML.</summary>
    public static string Format(object value) =>
        value switch
        {
            string text => $"\"{JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text)}\"",
            Enum choice => $"\"{Names.Word(choice)}\"",
            bool truth => truth ? "true" : "false",
            IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(Format))}]",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    public bool Matches(string typed) =>
        string.Equals(Name, typed.Trim().Replace('-', '_'), StringComparison.OrdinalIgnoreCase);

    public object? Get(object record) => property.GetValue(record);

    /// <summary>A copy of the record with this property changed: a <c>with</c> expression by reflection.</summary>
    public T With<T>(T record, object value)
        where T : notnull
    {
        object copy = record.GetType().GetMethod("<Clone>$")!.Invoke(record, null)!;
        property.SetValue(copy, value);
        return (T)copy;
    }

    /// <summary>Checks a value from TOML, or text from the command line, and gives it the property's type.</summary>
    /// <param name="path">The key's full name, for messages.</param>
    public object Parse(object value, string path)
    {
        if (ValueType == typeof(IReadOnlyList<double>))
            return Items(value).Select(item => Number(item, path)).ToArray();
        if (ValueType == typeof(IReadOnlyList<string>))
            return Items(value).Select(item => Text(item, path)).ToArray();
        if (ValueType == typeof(double))
            return Number(value, path);
        if (ValueType == typeof(int))
        {
            return Number(value, path) is var number && double.IsInteger(number)
                ? (int)number
                : throw new UsageException($"{path} must be a whole number, not {number}.");
        }
        if (ValueType == typeof(bool))
        {
            return bool.TryParse(Text(value, path), out bool truth)
                ? truth
                : throw new UsageException($"{path} must be true or false, not {Format(value)}.");
        }
        string text = Text(value, path);
        return !ValueType.IsEnum
            ? text
            : Enum.GetValues(ValueType)
                .Cast<Enum>()
                .FirstOrDefault(choice =>
                    string.Equals(
                        $"{choice}",
                        string.Concat(text.Where(char.IsLetterOrDigit)),
                        StringComparison.OrdinalIgnoreCase
                    )
                )
                ?? throw new UsageException($"{path} cannot be '{text}'. It is one of {Choices}.");
    }

    private static IEnumerable<object> Items(object value) =>
        value switch
        {
            string text => text.Trim().Trim('[', ']').Split(',', StringSplitOptions.RemoveEmptyEntries),
            IEnumerable items => items.Cast<object>(),
            _ => [value],
        };

    private static string Text(object value, string path) =>
        value is IEnumerable and not string
            ? throw new UsageException($"{path} takes one value, not a list or a table.")
            : Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim().Trim('"', '\'');

    private double Number(object value, string path)
    {
        string text = Text(value, path);
        if (
            !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            || !double.IsFinite(number)
        )
        {
            throw new UsageException($"{path} must be a number, such as 2.5, not '{text}'.");
        }
        return number >= attribute.Min && number <= attribute.Max
            ? number
            : throw new UsageException($"{path} must be from {attribute.Min} to {attribute.Max}, not {text}.");
    }
}
