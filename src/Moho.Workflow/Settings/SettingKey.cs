using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using System.Text.Encodings.Web;
using Moho.Seismology;

namespace Moho.Workflow.Settings;

/// <summary>A property of a settings record, as the file and <c>--set</c> see it.</summary>
internal sealed class SettingKey(PropertyInfo property, SettingAttribute attribute)
{
    private static readonly ConcurrentDictionary<Type, SettingKey[]> ByRecord = [];

    public string Name { get; } = Names.Key(property.Name);

    public string Description =>
        ValueType.IsEnum ? $"{attribute.Description} One of {Choice.List(ValueType)}." : attribute.Description;

    public Type ValueType => Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    /// <summary>Null unless the setting may name a file.</summary>
    public FileSettingAttribute? File { get; } = property.GetCustomAttribute<FileSettingAttribute>();

    /// <summary>In the order of the source.</summary>
    public static IEnumerable<SettingKey> Of(Type record) => ByRecord.GetOrAdd(record, Find);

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

    /// <summary>
    /// Whether a name as it was typed is this one: case does not matter, and a hyphen may stand for an underscore.
    /// </summary>
    public static bool IsSpelling(string typed, string name) =>
        string.Equals(name, typed.Trim().Replace('-', '_'), StringComparison.OrdinalIgnoreCase);

    public bool Matches(string typed) => IsSpelling(typed, Name);

    public object? Get(object record) => property.GetValue(record);

    /// <summary>A copy of the record with this property changed.</summary>
    public T With<T>(T record, object value)
        where T : notnull
    {
        // Every C# record has a constructor that copies another.
        const BindingFlags AnyConstructor = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        object copy = record.GetType().GetConstructor(AnyConstructor, [record.GetType()])!.Invoke([record]);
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
            return WholeNumber(value, path);
        if (ValueType == typeof(bool))
            return Truth(value, path);
        return ValueType.IsEnum ? Choice.Parse(ValueType, Text(value, path), path) : Text(value, path);
    }

    private static SettingKey[] Find(Type record) =>
        [
            .. from property in record.GetProperties()
            let attribute = property.GetCustomAttribute<SettingAttribute>()
            where attribute is not null
            orderby property.MetadataToken
            select new SettingKey(property, attribute),
        ];

    private static IEnumerable<object> Items(object value) =>
        value switch
        {
            string text => text.Trim().Trim('[', ']').Split(',', StringSplitOptions.RemoveEmptyEntries),
            IEnumerable items => items.Cast<object>(),
            _ => [value],
        };

    private static string Text(object value, string path)
    {
        if (value is IEnumerable and not string)
            throw new UsageException($"{path} takes one value, not a list or a table.");
        return Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim().Trim('"', '\'');
    }

    private static bool Truth(object value, string path)
    {
        if (!bool.TryParse(Text(value, path), out bool truth))
            throw new UsageException($"{path} must be true or false, not {Format(value)}.");
        return truth;
    }

    private int WholeNumber(object value, string path)
    {
        double number = Number(value, path);
        if (!double.IsInteger(number))
            throw new UsageException($"{path} must be a whole number, not {number}.");
        return (int)number;
    }

    private double Number(object value, string path)
    {
        string text = Text(value, path);
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        if (!isNumber || !double.IsFinite(number))
            throw new UsageException($"{path} must be a number, such as 2.5, not '{text}'.");
        if (number < attribute.Min || number > attribute.Max)
            throw new UsageException($"{path} must be from {attribute.Min} to {attribute.Max}, not {text}.");
        return number;
    }
}
