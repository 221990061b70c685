using MathNet.Numerics.Statistics;
using Moho.Formats;
using Moho.Formats.EarthModels;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow.Settings;

namespace Moho.Workflow.Stages.Image;

/// <summary>The speeds under each station, from the source that <c>image.velocities</c> names.</summary>
internal sealed class ImageVelocities
{
    private const int MostStationsNamed = 5;

    /// <summary>Null for the survey's own speeds.</summary>
    private readonly VelocityTable? _table;

    private readonly string _name;

    /// <summary>With depths below the sensor. Null unless they are the source.</summary>
    private readonly Dictionary<StationId, VelocityProfile>? _inverted;

    /// <exception cref="UsageException">The source is unknown, or its file is wrong.</exception>
    public ImageVelocities(ImageSettings settings, Dictionary<StationId, VelocityProfile>? inverted = null)
    {
        _name = Path.GetFileName(settings.Velocities);
        _table = settings.UsesSurveyVelocities || settings.UsesInvertedVelocities ? null : Load(settings.Velocities);
        _inverted = inverted;
    }

    /// <summary>In the order of the stations.</summary>
    /// <param name="warn">Is told of stations for which the source has no speeds.</param>
    public List<Subsurface> Under(IReadOnlyList<ImageStation> stations, Action<string> warn)
    {
        string[] lacking = [.. stations.Where(station => !HasSpeedsFor(station)).Select(station => $"{station.Id}")];
        Crust? usual = UsualCrust(stations);
        if (lacking.Length > 0 && (_table is not null || _inverted is not null || usual is not null))
            warn(Lack(Listing.Some(lacking, MostStationsNamed)));
        return [.. stations.Select(station => Under(station, usual))];
    }

    private static VelocityTable Load(string source)
    {
        if (StandardModels.Named(source) is { } standard)
            return new() { Profile = new(standard.Nodes) };
        if (!File.Exists(source))
        {
            throw new UsageException(
                $"image.velocities is '{source}', which is neither a file nor one of "
                    + $"{ImageSettings.SurveyVelocities}, {ImageSettings.InvertedVelocities}, "
                    + $"{string.Join(", ", StandardModels.Names)}."
            );
        }

        try
        {
            return VelocityTable.Parse(TextFile.Read(source))
                ?? new() { Profile = new VelocityProfile(EarthModelFile.Load(source).Nodes).OnMantle() };
        }
        catch (BadFileException exception)
        {
            throw new UsageException($"{source}: {exception.Message}", exception);
        }
    }

    /// <summary>Null if no station has an estimate.</summary>
    private static Crust? UsualCrust(IReadOnlyList<ImageStation> stations)
    {
        Crust[] crusts = [.. stations.Select(station => station.Best?.Crust).OfType<Crust>()];
        if (crusts.Length == 0)
            return null;
        return new(
            crusts.Select(crust => crust.ThicknessKm).Median(),
            crusts.Select(crust => crust.Vp).Median(),
            crusts.Select(crust => crust.Kappa).Median()
        );
    }

    private Subsurface Under(ImageStation station, Crust? usual)
    {
        Subsurface ground = new(station.Position, station.HeightKm, _table?.Profile ?? VelocityProfile.Iasp91);
        if (_inverted?.GetValueOrDefault(station.Id) is { } profile)
            return ground with { Speeds = profile.Raised(station.HeightKm) };
        if (_table is null && station.Best is { Cover: { } cover } best)
            ground = ground.Covered(cover.PsS, cover.PpPsS, best.Crust.ThicknessKm);
        if (_table is null && (station.Best?.Crust ?? usual) is { } crust)
            return ground with { Speeds = VelocityProfile.Of(crust, station.HeightKm) };
        if (_table?.Grid is { } grid)
            return ground with { Speeds = grid.Under(station.Position), Grid = grid };
        return OwnProfile(station) is { } own ? ground with { Speeds = own.Raised(station.HeightKm) } : ground;
    }

    private VelocityProfile? OwnProfile(ImageStation station) =>
        _table?.Stations?.GetValueOrDefault($"{station.Id}") ?? _table?.Stations?.GetValueOrDefault(station.Id.Code);

    private bool HasSpeedsFor(ImageStation station) =>
        _table switch
        {
            null => _inverted?.ContainsKey(station.Id) ?? station.Best is not null,
            { Grid: { } grid } => grid.Covers(station.Position),
            { Stations: not null } => OwnProfile(station) is not null,
            _ => true,
        };

    private string Lack(string stations) =>
        _table switch
        {
            null when _inverted is not null =>
                $"There is no profile at {stations}, so the image takes the speeds of moho hk there.",
            null => $"There is no estimate of the crust at {stations}, so the image takes the array's median there.",
            { Grid: not null } => $"The grid of {_name} does not reach {stations}, so its edge is used there.",
            _ => $"{_name} has no speeds for {stations}, so iasp91 is used there.",
        };
}
