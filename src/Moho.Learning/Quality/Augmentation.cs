using Moho.Seismology;

namespace Moho.Learning.Quality;

/// <summary>The way in which a copy differs from its example.</summary>
internal enum Variation
{
    None,
    Noise,
    Shift,
    Scale,
}

/// <summary>An example or a copy of it. How much the copy differs is drawn each time that it is used.</summary>
internal readonly record struct AugmentedExample(Example Example, Variation Variation);

/// <summary>The data augmentation of Sabermahani and Frederiksen (2024, section 2).</summary>
internal static class Augmentation
{
    /// <summary>Each example, a noisy copy of it, and if it is good a shifted and a scaled copy.</summary>
    public static IEnumerable<AugmentedExample> CopiesOf(Example[] examples, ExampleSettings settings)
    {
        foreach (Example example in examples)
        {
            yield return new(example, Variation.None);
            if (settings.Noise > 0)
                yield return new(example, Variation.Noise);
            if (settings.ShiftS > 0 && example.IsGood)
                yield return new(example, Variation.Shift);
            if (settings.Scale > 0 && example.IsGood)
                yield return new(example, Variation.Scale);
        }
    }

    /// <summary>The row to train on. A variation changes only the radial, with which every row begins.</summary>
    public static float[] Draw(AugmentedExample copy, QualityRecipe recipe, SeededRandom random)
    {
        ExampleSettings settings = recipe.Examples;
        Preparation axis = recipe.Preparation;
        float[] row = copy.Example.Row;
        if (axis.Input == InputKind.Context)
            row = ContextInput.Withhold(row, settings.Withhold, axis, random);
        if (copy.Variation == Variation.None)
            return row;

        float[] varied = [.. row];
        Span<float> radial = varied.AsSpan(0, axis.Samples);
        double amount = random.Uniform(-1, 1);
        switch (copy.Variation)
        {
            case Variation.Noise:
                AddNoise(radial, settings.Noise * row.Take(axis.Samples).Max(Math.Abs), random);
                break;
            case Variation.Shift:
                Roll(row, (int)Math.Round(amount * settings.ShiftS / axis.IntervalS), radial);
                break;
            default:
                Scale(radial, 1 + amount * settings.Scale);
                break;
        }

        return varied;
    }

    private static void AddNoise(Span<float> trace, double largest, SeededRandom random)
    {
        for (int i = 0; i < trace.Length; i++)
            trace[i] = (float)(trace[i] + random.Uniform(-largest, largest));
    }

    /// <summary>Delays the trace by so many samples. What leaves one end comes in at the other.</summary>
    private static void Roll(ReadOnlySpan<float> trace, int samples, Span<float> rolled)
    {
        int count = rolled.Length;
        int shift = samples % count;
        for (int i = 0; i < count; i++)
            rolled[i] = trace[(i - shift + count) % count];
    }

    private static void Scale(Span<float> trace, double factor)
    {
        for (int i = 0; i < trace.Length; i++)
            trace[i] = (float)(trace[i] * factor);
    }
}
