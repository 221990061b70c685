using System.Numerics;
using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;

namespace Moho.Learning.Crust.Published;

/// <summary>HkViT's input: a row for every 5° of back-azimuth from 0 to 360, of 50 s at 10 Hz after Ps moveout. Pixels run from 0 to 1.</summary>
internal static class BackAzimuthImage
{
    public const int Rows = 73,
        Columns = 500;

    private const int Bins = Rows - 1;
    private const double BinDeg = 360.0 / Bins;

    /// <summary>The ratio to the vertical's pulse that is white. Direct P is clipped, so that the conversions have contrast.</summary>
    private const float White = 0.25f;

    /// <summary>Each bin's mean. A row without RFs is interpolated between its nearest neighbours that have some.</summary>
    public static float[] Of(IReadOnlyList<ReceiverFunction> rfs, double vpKmS)
    {
        var means = new float[]?[Bins];
        foreach (var bin in rfs.GroupBy(rf => ((int)Math.Round(rf.Ray.BackAzimuthDeg / BinDeg) % Bins + Bins) % Bins))
        {
            float[] mean = means[bin.Key] = new float[PhaseStacks.Length];
            foreach (ReceiverFunction rf in bin)
            {
                TensorPrimitives.MultiplyAdd(
                    PhaseStacks.MovedOut(rf, delays => delays.Ps, vpKmS),
                    1f / bin.Count(),
                    mean,
                    mean
                );
            }
        }

        float[] image = new float[Rows * Columns];
        for (int row = 0; row < Rows; row++)
        {
            int before = Enumerable.Range(0, Bins).First(step => means[(row - step + Bins) % Bins] is not null),
                after = Enumerable.Range(1, Bins).First(step => means[(row + step) % Bins] is not null);
            float[] first = means[(row - before + Bins) % Bins]!,
                second = means[(row + after) % Bins]!;
            for (int i = 0; i < Columns; i++)
            {
                image[row * Columns + i] = Math.Clamp(
                    0.5f + float.Lerp(first[i], second[i], (float)before / (before + after)) / (2 * White),
                    0,
                    1
                );
            }
        }

        return image;
    }

    /// <summary>What the denoising network should return: the crust's exact RFs from every side, in the frame and with the Gaussian of the given one.</summary>
    public static float[] Clean(CrustTruth truth, ReceiverFunction like)
    {
        FrequencyAxis axis = new(1024, PhaseStacks.IntervalS);
        ReceiverFunction? Exact(int bin)
        {
            Ray ray = like.Ray with
            {
                BackAzimuthDeg = bin * BinDeg,
                Slowness = new(PhaseStacks.ReferenceSine / truth.VpKmS),
            };
            if (Response.Of(truth.Model, ray, axis) is not { } response)
                return null;
            var (source, radial, _) = Rotation.Axes(like.Frame, ray, new RecordSettings().SurfaceVpKmS);
            Complex Along(Direction direction, int k) =>
                direction.Up * response.Up[k] + direction.North * response.North[k] + direction.East * response.East[k];
            double[] gains = [.. Gaussian.Spectrum(like.GaussianWidth, axis.Length, axis.IntervalS)];
            Complex[] ratio =
            [
                .. gains.Select(
                    (gain, k) =>
                        Along(source, k) is { Magnitude: > 1e-12 } below
                            ? gain / axis.IntervalS * Along(radial, k) / below
                            : 0
                ),
            ];
            return like with
            {
                Radial = new(Fourier.Inverse(ratio, -50, 600), -50 * axis.IntervalS, axis.IntervalS),
                Ray = ray,
            };
        }

        int sides = truth.Model.IsFlat && truth.Model.IsIsotropic ? 1 : Bins;
        return Of(
            [.. Enumerable.Range(0, sides).Select(Exact).OfType<ReceiverFunction>().DefaultIfEmpty(like)],
            truth.VpKmS
        );
    }
}
