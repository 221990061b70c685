using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Imaging;

/// <summary>
/// Speeds by depth below sea level, at one place. Above its first node and below its last they stay as they are there.
/// </summary>
internal sealed class VelocityProfile
{
    /// <summary>P is faster than this only below the Moho.</summary>
    private const double MantleVpKmS = 7.6;

    private readonly ModelNode[] _nodes;

    /// <param name="nodes">In order of depth. Those of water are left out, as no sensor stands above it.</param>
    public VelocityProfile(IEnumerable<ModelNode> nodes) => _nodes = [.. nodes.Where(node => node.Vs > 0)];

    public static VelocityProfile Iasp91 { get; } = new(StandardModels.Iasp91.Nodes);

    private static VelocityProfile Mantle { get; } = new(Iasp91._nodes.SkipWhile(node => node.Vp < MantleVpKmS));

    /// <summary>The depths at which the speeds or their gradients change.</summary>
    public IEnumerable<double> NodeDepthsKm => _nodes.Select(node => node.DepthKm);

    /// <summary>A uniform crust below a sensor at this height above sea level, on the mantle of iasp91.</summary>
    public static VelocityProfile Of(Crust crust, double sensorHeightKm)
    {
        ModelNode moho = new(crust.ThicknessKm - sensorHeightKm, crust.Vp, crust.Vs);
        return new VelocityProfile([moho]).OnMantle();
    }

    /// <summary>With the mantle of iasp91 below its last node.</summary>
    public VelocityProfile OnMantle()
    {
        double baseKm = _nodes[^1].DepthKm;
        return new([.. _nodes, Mantle.At(baseKm), .. Mantle._nodes.Where(node => node.DepthKm > baseKm)]);
    }

    /// <summary>For a profile whose depths are below a sensor at this height.</summary>
    public VelocityProfile Raised(double heightKm) =>
        new(_nodes.Select(node => node with { DepthKm = node.DepthKm - heightKm }));

    /// <summary>At a discontinuity, the speeds below it.</summary>
    public ModelNode At(double depthKm)
    {
        int below = Array.FindIndex(_nodes, node => node.DepthKm > depthKm);
        if (below <= 0)
            return (below == 0 ? _nodes[0] : _nodes[^1]) with { DepthKm = depthKm };

        ModelNode upper = _nodes[below - 1];
        ModelNode lower = _nodes[below];
        double along = (depthKm - upper.DepthKm) / (lower.DepthKm - upper.DepthKm);
        return new(depthKm, double.Lerp(upper.Vp, lower.Vp, along), double.Lerp(upper.Vs, lower.Vs, along));
    }
}
