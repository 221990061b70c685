using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Image;

/// <summary>A station in an image. It is stored as JSON, so its members' names are a file format.</summary>
/// <param name="Best">Null where it has no estimate of its crust.</param>
internal sealed record ImageStation(StationId Id, StationSite Site, CrustEstimate? Best)
{
    public Position Position => Site.Position;

    public double HeightKm => Site.SensorHeightKm;
}
