using System.Reflection;

namespace Moho.Seismology;

/// <summary>Marks a property as a key of <c>moho.toml</c>, with the sentence that describes it and the range of its numbers.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SettingAttribute(
    string description,
    double min = double.NegativeInfinity,
    double max = double.PositiveInfinity
) : Attribute
{
    public string Description { get; } = description;
    public double Min { get; } = min;
    public double Max { get; } = max;

    /// <summary>For settings that a program made, and that so were never parsed.</summary>
    public static T Checked<T>(T settings)
        where T : notnull
    {
        foreach (PropertyInfo property in typeof(T).GetProperties())
        {
            if (
                property.GetCustomAttribute<SettingAttribute>() is { } range
                && property.GetValue(settings) is (double or int) and IConvertible value
                && value.ToDouble(null) is var number
                && !(number >= range.Min && number <= range.Max)
            )
            {
                throw new MohoException($"{property.Name} must be from {range.Min} to {range.Max}, not {number}.");
            }
        }

        return settings;
    }
}
