namespace Moho.Seismology.Synthetics;

/// <summary>Layers under a station, from the surface down. The last is the half-space.</summary>
internal sealed class LayeredModel
{
    /// <exception cref="MohoException">A layer is impossible.</exception>
    public LayeredModel(IEnumerable<Layer> layers)
    {
        Layers = [.. layers];
        if (Layers.Count == 0)
            throw new MohoException("A model needs at least one layer.");
        for (int i = 0; i < Layers.Count; i++)
        {
            if (Layers[i].Problem(isTop: i == 0, isHalfSpace: i == Layers.Count - 1) is { } problem)
                throw new MohoException($"Layer {i + 1}: {problem}.");
        }

        Media = [.. Layers.Select(layer => new Medium(layer))];
    }

    public IReadOnlyList<Layer> Layers { get; }

    public IReadOnlyList<Medium> Media { get; }

    /// <summary>Of the sea above a station on its floor. Only level layers feel it.</summary>
    public double WaterDepthKm { get; init; }

    public bool IsFlat => Layers.All(layer => layer.DipDeg == 0);

    public bool IsIsotropic => Media.All(medium => medium.IsIsotropic);

    /// <summary>One uniform crust over an ordinary mantle.</summary>
    public static LayeredModel OneLayer(double thicknessKm, double vp, double kappa) =>
        new([new(thicknessKm, vp, vp / kappa, Density: 2.8), new(ThicknessKm: 0, Vp: 8.04, Vs: 4.47, Density: 3.3)]);
}
