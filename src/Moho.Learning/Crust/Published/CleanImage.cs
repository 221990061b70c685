using System.Numerics;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;

namespace Moho.Learning.Crust.Published;

/// <summary>
/// What the denoising network should return: the <see cref="BackAzimuthImage"/> of a crust's exact RFs from every side.
/// </summary>
internal static class CleanImage
{
    private const int SamplesBeforeP = 50;
    private const int Samples = 600;

    private static readonly FrequencyAxis Axis = new(1024, PhaseStacks.IntervalS);

    /// <param name="like">Gives the frame and the Gaussian.</param>
    public static float[] Of(CrustTruth truth, ReceiverFunction like)
    {
        // Level, isotropic layers look the same from every side.
        int sides = truth.Model.IsFlat && truth.Model.IsIsotropic ? 1 : BackAzimuthImage.Bins;
        List<ReceiverFunction> exact = [];
        for (int bin = 0; bin < sides; bin++)
        {
            Ray ray = like.Ray with
            {
                BackAzimuthDeg = bin * BackAzimuthImage.BinDeg,
                Slowness = new(PhaseStacks.ReferenceSine / truth.VpKmS),
            };
            if (Response.Of(truth.Model, ray, Axis) is { } response)
                exact.Add(like with { Radial = Deconvolved(response, ray, like), Ray = ray });
        }

        return BackAzimuthImage.Of(exact.Count > 0 ? exact : [like], truth.VpKmS);
    }

    /// <summary>Without noise, deconvolution is a plain division of spectra.</summary>
    private static Waveform Deconvolved(Response response, Ray ray, ReceiverFunction like)
    {
        var (sourceAxis, radialAxis, _) = Rotation.Axes(like.Frame, ray, new RecordSettings().SurfaceVpKmS);
        double[] gaussian = [.. Gaussian.Spectrum(like.GaussianWidth, Axis.Length, Axis.IntervalS)];
        var ratio = new Complex[gaussian.Length];
        for (int k = 0; k < ratio.Length; k++)
        {
            Complex source = Along(sourceAxis, response, k);
            if (source.Magnitude > 1e-12)
                ratio[k] = gaussian[k] / Axis.IntervalS * Along(radialAxis, response, k) / source;
        }

        return new(Fourier.Inverse(ratio, -SamplesBeforeP, Samples), -SamplesBeforeP * Axis.IntervalS, Axis.IntervalS);
    }

    private static Complex Along(Direction direction, Response response, int k) =>
        direction.Up * response.Up[k] + direction.North * response.North[k] + direction.East * response.East[k];
}
