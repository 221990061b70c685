using Moho.Seismology.Earth;
using Moho.Seismology.Joining;
using Moho.Seismology.Stacking;

namespace Moho.Workflow.Stages.Hk;

/// <summary>What a station's own RFs say of its crust.</summary>
/// <param name="Estimates">The recommendation, then the network's if it ran, and then each classical method's.</param>
/// <param name="Evidence">Null without a network that gives a distribution.</param>
internal sealed record OwnCrust(List<CrustEstimate> Estimates, CrustEvidence? Evidence = null)
{
    /// <summary>As <see cref="ArrayStation.Identify"/> gives them.</summary>
    public long[] Earthquakes { get; init; } = [];

    /// <summary>Null without evidence to join.</summary>
    public ArrayStation? InArrayAt(Position position) =>
        Evidence is null ? null : new(position, Earthquakes, Evidence, Own: Estimates[1]);

    /// <summary>With the row hk-array at the end. The recommendation follows it where the neighbours helped.</summary>
    /// <param name="joint">Null where they did not. The row then repeats the network's.</param>
    public List<CrustEstimate> Joined(CrustEstimate? joint) =>
        joint is null
            ? [.. Estimates, Estimates[1] with { Method = ArrayEstimate.Method }]
            : [BestEstimate.Of(joint), .. Estimates.Skip(1), joint];
}
