namespace Moho.Seismology.Anisotropy;

/// <summary>
/// The three methods that read Ps alone, with errors from resampling the bins of back-azimuth. Each takes all that it
/// sees for anisotropy, and so a dipping Moho misleads them.
/// </summary>
internal sealed class ClassicalSplits
{
    private readonly IReadOnlyList<RayBin> _bins;
    private readonly PsWindow _window;
    private readonly RayBin[][] _resamples;
    private readonly JointSplitting _joint;

    /// <param name="bins">After moveout correction.</param>
    public ClassicalSplits(IReadOnlyList<RayBin> bins, PsWindow window, int resamples, SeededRandom random)
    {
        // Nothing later is read, and the fits take time in proportion to the length.
        double endS = window.CentreS + 3;
        _bins =
        [
            .. bins.Select(bin =>
                bin with
                {
                    Radial = bin.Radial.Cut(-1, endS),
                    Transverse = bin.Transverse.Cut(-1, endS),
                }
            ),
        ];
        _window = window;
        _resamples = [.. Enumerable.Range(0, resamples).Select(_ => _bins.Select(_ => random.Pick(_bins)).ToArray())];
        _joint = new(_bins, window);
        JointSurface = _joint.Surface(_bins);
    }

    public float[] JointSurface { get; }

    public AnisotropyEstimate ByHarmonics() =>
        Estimate(HarmonicDecomposition.Method, bins => HarmonicDecomposition.Split(bins, _window)) with
        {
            DipDirectionDeg = Resampled(HarmonicDecomposition.BendOfDirectP).AzimuthDeg,
        };

    public AnisotropyEstimate ByPsDelays() => Estimate(PsDelayFit.Method, bins => PsDelayFit.Split(bins, _window));

    public AnisotropyEstimate Joint()
    {
        Pointer peak = JointSplitting.PeakOf(JointSurface);
        return Estimate(JointSplitting.Method, bins => _joint.Climb(bins, peak));
    }

    private AnisotropyEstimate Estimate(string method, Func<IReadOnlyList<RayBin>, Pointer> split)
    {
        var (axisDeg, splitS) = Resampled(split);
        return new(method) { FastAxisDeg = axisDeg, SplitS = splitS };
    }

    private (Measured AzimuthDeg, Measured Size) Resampled(Func<IReadOnlyList<RayBin>, Pointer> measure) =>
        measure(_bins).AmongResamples([.. _resamples.Select(measure)]);
}
