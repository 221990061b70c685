using System.IO.Hashing;
using System.Runtime.InteropServices;
using Moho.Formats;
using Moho.Formats.Arrays;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;
using Moho.Workflow.Settings;

namespace Moho.Experiments.Sets;

/// <summary>
/// One station's radials and labels as Gong et al. publish them: an array of traces, as ratios to the vertical's pulse, and an array with 1 for good and 0 for bad.
/// The arrays have no time axis, so that comes from the settings, whose defaults are theirs.
/// </summary>
internal static class ArraySet
{
    private const int MinSamples = 32;

    public static LabelledSet Read(string tracesPath, string labelsPath, MohoSettings settings)
    {
        NumericArray traces = ReadArray(tracesPath),
            labels = ReadArray(labelsPath);
        static bool AreTraces(NumericArray array) => array.Shape is [_, >= MinSamples] or [_, >= MinSamples, 1];
        if (AreTraces(labels) && !AreTraces(traces))
            return Read(labelsPath, tracesPath, settings);
        if (!AreTraces(traces))
        {
            throw new MohoException(
                $"{tracesPath} has the shape ({string.Join(", ", traces.Shape)}). Traces are one to a row, of at least {MinSamples} samples."
            );
        }
        int count = traces.Shape[0],
            samples = traces.Shape[1];
        if (labels.Shape is not ([_] or [_, 1 or 2]) || labels.Shape[0] != count)
        {
            throw new MohoException(
                $"{labelsPath} has the shape ({string.Join(", ", labels.Shape)}), but {tracesPath} needs {count} labels."
            );
        }

        SetRf Row(int i)
        {
            // One-hot labels have "good" first, as the networks' outputs do.
            float[] trace = traces.Values[(i * samples)..((i + 1) * samples)];
            float label = labels.Values[i * (labels.Values.Length / count)];
            if (label is not (0 or 1))
                throw new MohoException($"{labelsPath}: label {i} is {label}. A label is 1 for good or 0 for bad.");
            if (!Array.TrueForAll(trace, float.IsFinite))
                throw new MohoException($"{tracesPath}: trace {i} holds NaN or infinity. Remove it and its label.");
            double gaussian = settings.Deconvolution.Gaussian;
            Waveform radial = new Waveform(trace, -settings.Records.BeforeS, 1 / settings.Records.SampleRateHz).Scaled(
                Gaussian.Peak(gaussian)
            );
            return new(
                new(radial, null, new(60, 0, Slowness.Reference), gaussian, null, null),
                NameOf(trace),
                null,
                label
            );
        }

        return new(
            "the arrays' maker",
            [new($"arrays.{NameOf(traces.Values)}", [.. Enumerable.Range(0, count).Select(Row)])]
        );
    }

    /// <summary>For what has no name of its own. Copies get the same one, and so are held out together.</summary>
    public static string NameOf(float[] samples) =>
        $"{XxHash3.HashToUInt64(MemoryMarshal.AsBytes(samples.AsSpan())) >> 16:x12}";

    private static NumericArray ReadArray(string path)
    {
        try
        {
            using InputFile file = new(path);
            return NpyReader.Read(file.ReadAll());
        }
        catch (Exception exception) when (BadFileException.Explains(exception))
        {
            throw new MohoException($"{path}: {exception.Message}", exception);
        }
    }
}
