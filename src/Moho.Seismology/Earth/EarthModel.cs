namespace Moho.Seismology.Earth;

/// <summary>
/// Speeds in km/s at a depth. They vary linearly between nodes; two nodes at one depth are a discontinuity.
/// </summary>
internal readonly record struct ModelNode(double DepthKm, double Vp, double Vs);

/// <summary>A spherical Earth, from the surface down to the base of the outer core.</summary>
internal sealed class EarthModel
{
    public const double MeanRadiusKm = 6371;

    /// <summary>A fluid above this depth is an ocean, and not the core.</summary>
    private const double MinCoreDepthKm = 100;

    /// <summary>A model that goes deeper than this is taken to end at the centre.</summary>
    private const double NearCentreKm = 6300;

    private EarthModel(string name, ModelNode[] nodes, ModelNode[] outerCore, double radiusKm)
    {
        Name = name;
        Nodes = nodes;
        RadiusKm = radiusKm;
        OuterCore = outerCore;
    }

    public string Name { get; }

    /// <summary>Of the crust and the mantle.</summary>
    public IReadOnlyList<ModelNode> Nodes { get; }

    /// <summary>The fluid below them, as far as the model gives it.</summary>
    public IReadOnlyList<ModelNode> OuterCore { get; }

    public double RadiusKm { get; }

    /// <summary>Whether a fluid core lies below the last node, for P and S to diffract along.</summary>
    public bool EndsAtCore => OuterCore.Count > 0;

    /// <summary>
    /// Leaves out the inner core. A model that reaches the centre gives the radius; others get Earth's.
    /// </summary>
    public static EarthModel From(string name, IReadOnlyList<ModelNode> nodes)
    {
        ModelNode[] aboveCore = [.. nodes.TakeWhile(node => node.Vs > 0 || node.DepthKm < MinCoreDepthKm)];
        ModelNode[] outerCore = [.. nodes.Skip(aboveCore.Length).TakeWhile(node => node.Vs == 0)];
        double deepestKm = nodes[^1].DepthKm;
        double radiusKm = deepestKm > NearCentreKm ? deepestKm : MeanRadiusKm;
        return new(name, aboveCore, outerCore, radiusKm);
    }
}
