namespace Moho.Seismology.Synthetics;

/// <summary>A model, and the numbers that an estimate of its crust is scored against. Mean speeds are thickness over vertical travel time.</summary>
/// <param name="ThicknessKm">H: from the surface, sediment included, to the Moho or to the middle of a graded one.</param>
internal sealed record CrustTruth(LayeredModel Model, double ThicknessKm, double SedimentKm, double MohoWidthKm = 0)
{
    private const double MantleVp = 7.6,
        BasementVs = 2.9;

    /// <summary>Vp/Vs of the crust below the sediment.</summary>
    public double Kappa => TimeS(SedimentKm, layer => layer.Vs) / TimeS(SedimentKm, layer => layer.Vp);

    /// <summary>Of the crust below the sediment.</summary>
    public double VpKmS => (ThicknessKm - SedimentKm) / TimeS(SedimentKm, layer => layer.Vp);

    /// <summary>Vp/Vs from the surface to the Moho.</summary>
    public double BulkKappa => TimeS(0, layer => layer.Vs) / TimeS(0, layer => layer.Vp);

    public double BulkVpKmS => ThicknessKm / TimeS(0, layer => layer.Vp);

    /// <summary>The steepest interface's.</summary>
    public double DipDeg => Model.Layers.Max(layer => Math.Abs(layer.DipDeg));

    /// <summary>The most anisotropic layer's.</summary>
    public double AnisotropyPercent =>
        Model.Layers.MaxBy(layer => Math.Abs(layer.AnisotropyPercent))!.AnisotropyPercent;

    /// <summary>For a model that does not say: the mantle begins at Vp 7.6 km/s or with the half-space, and sediment is what lies above the first Vs of 2.9 km/s.</summary>
    public static CrustTruth Of(LayeredModel model)
    {
        Layer[] crust = [.. model.Layers.SkipLast(1).TakeWhile((layer, i) => i == 0 || layer.Vp < MantleVp)];
        if (crust.Length == 0)
            throw new MohoException("The model is only a half-space. Give it a crust.");
        return new(
            model,
            crust.Sum(layer => layer.ThicknessKm),
            crust.SkipLast(1).TakeWhile(layer => layer.Vs < BasementVs).Sum(layer => layer.ThicknessKm)
        );
    }

    private double TimeS(double fromKm, Func<Layer, double> speed)
    {
        double timeS = 0,
            topKm = 0;
        foreach (Layer layer in Model.Layers.SkipLast(1))
        {
            timeS +=
                Math.Max(0, Math.Min(ThicknessKm, topKm + layer.ThicknessKm) - Math.Max(fromKm, topKm)) / speed(layer);
            topKm += layer.ThicknessKm;
        }

        return timeS;
    }
}
