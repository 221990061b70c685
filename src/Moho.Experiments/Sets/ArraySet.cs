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
/// One station's radials and labels as Gong et al. publish them: an array of traces, as ratios to the vertical's pulse,
/// and an array with 1 for good and 0 for bad. The arrays have no time axis, so that comes from the settings, whose
/// defaults are theirs.
/// </summary>
internal static class ArraySet
{
    private const int MinSamples = 32;

    public static LabelledSet Read(string tracesPath, string labelsPath, MohoSettings settings)
    {
        NumericArray traces = ReadArray(tracesPath);
        NumericArray labels = ReadArray(labelsPath);
        if (AreTraces(labels) && !AreTraces(traces))
            return Read(labelsPath, tracesPath, settings);
        if (!AreTraces(traces))
        {
            throw new MohoException(
                $"{tracesPath} has the shape {ShapeOf(traces)}. "
                    + $"Traces are one to a row, of at least {MinSamples} samples."
            );
        }

        int count = traces.Shape[0];
        int samples = traces.Shape[1];
        if (!AreLabels(labels) || labels.Shape[0] != count)
        {
            throw new MohoException(
                $"{labelsPath} has the shape {ShapeOf(labels)}, but {tracesPath} needs {count} labels."
            );
        }

        List<SetRf> rfs = [];
        for (int i = 0; i < count; i++)
        {
            // One-hot labels have "good" first, as the networks' outputs do.
            float label = labels.Values[i * (labels.Values.Length / count)];
            if (label is not (0 or 1))
                throw new MohoException($"{labelsPath}: label {i} is {label}. A label is 1 for good or 0 for bad.");
            float[] trace = traces.Values[(i * samples)..((i + 1) * samples)];
            if (!Array.TrueForAll(trace, float.IsFinite))
                throw new MohoException($"{tracesPath}: trace {i} holds NaN or infinity. Remove it and its label.");
            rfs.Add(new(AsReceiverFunction(trace, settings), Event: NameOf(trace), Magnitude: null, label));
        }

        SetStation station = new($"arrays.{NameOf(traces.Values)}", rfs);
        return new(Labels: "the arrays' maker", [station]);
    }

    /// <summary>For what has no name of its own. Copies get the same one, and so are held out together.</summary>
    public static string NameOf(float[] samples) =>
        $"{XxHash3.HashToUInt64(MemoryMarshal.AsBytes(samples.AsSpan())) >> 16:x12}";

    private static bool AreTraces(NumericArray array) => array.Shape is [_, >= MinSamples] or [_, >= MinSamples, 1];

    private static bool AreLabels(NumericArray array) => array.Shape is [_] or [_, 1 or 2];

    private static string ShapeOf(NumericArray array) => $"({string.Join(", ", array.Shape)})";

    /// <summary>The arrays say nothing of the ray, so every trace gets a typical one.</summary>
    private static ReceiverFunction AsReceiverFunction(float[] trace, MohoSettings settings)
    {
        double gaussian = settings.Deconvolution.Gaussian;
        Waveform ratio = new(trace, -settings.Records.BeforeS, 1 / settings.Records.SampleRateHz);
        Ray ray = new(DistanceDeg: 60, BackAzimuthDeg: 0, Slowness.Reference);
        return new(ratio.Scaled(Gaussian.Peak(gaussian)), Transverse: null, ray, gaussian, Snr: null, FitPercent: null);
    }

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
