namespace Moho.Seismology.Earth;

/// <summary>Speeds in km/s at a depth. They vary linearly between nodes; two nodes at one depth are a discontinuity.</summary>
internal readonly record struct ModelNode(double DepthKm, double Vp, double Vs);

/// <summary>A spherical Earth, from the surface down to the base of the mantle.</summary>
internal sealed class EarthModel
{
    private EarthModel(string name, ModelNode[] nodes, double radiusKm, bool endsAtCore) =>
        (Name, Nodes, RadiusKm, EndsAtCore) = (name, nodes, radiusKm, endsAtCore);

    public string Name { get; }
    public IReadOnlyList<ModelNode> Nodes { get; }
    public double RadiusKm { get; }

    /// <summary>Whether a fluid core lies below the last node, for P to diffract along.</summary>
    public bool EndsAtCore { get; }

    /// <summary>Keeps what lies above the fluid core. A model that reaches the centre gives the radius; others get Earth's.</summary>
    public static EarthModel From(string name, IReadOnlyList<ModelNode> nodes)
    {
        ModelNode[] solid = [.. nodes.TakeWhile(node => node.Vs > 0 || node.DepthKm < 100)];
        return new(
            name,
            solid,
            nodes[^1].DepthKm > 6300 ? nodes[^1].DepthKm : 6371,
            endsAtCore: solid.Length < nodes.Count
        );
    }
}
