using System.Reflection;

namespace Moho.Seismology;

/// <summary>
/// Marks a property as a key of <c>moho.toml</c>, with the sentence that describes it and the range of its numbers.
/// </summary>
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
            if (property.GetCustomAttribute<SettingAttribute>() is not { } range)
                continue;
            object? value = property.GetValue(settings);
            if (value is not (double or int))
                continue;

            double number = Convert.ToDouble(value, provider: null);
            bool isInRange = number >= range.Min && number <= range.Max;
            if (!isInRange)
                throw new MohoException($"{property.Name} must be from {range.Min} to {range.Max}, not {number}.");
        }

        return settings;
    }
}
