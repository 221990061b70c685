using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Imaging;

/// <summary>The images that suit an array: what the settings ask for, and the rest from how its stations stand.</summary>
/// <param name="Layouts">The sections or the one site, and then any volume.</param>
internal sealed record ImagePlan(GridAxis Depths, IReadOnlyList<BinLayout> Layouts)
{
    /// <summary>Of all images together. At this size linear stacks take up to 1 GB.</summary>
    public const int MaxCells = 2_000_000;

    // Bins that Moho chooses itself are made coarser until a section has no more than these, and the
    // sections together, or the volume, no more than so many cells.
    private const int UsualSectionBins = 500;
    private const int UsualCells = 800_000;

    /// <summary>Beyond this a station says nothing of the crust, however far away the next one is.</summary>
    private const double MaxUsualRadiusKm = 100;

    /// <summary>About the radius of the Fresnel zone at the Moho.</summary>
    private const double MohoZoneKm = 15;

    // How far the converted legs stray from their station, for each km of depth.
    private const double UsualSlopeOfPs = 0.35;
    private const double UsualSlopeOfSp = 1.2;

    /// <exception cref="UsageException">The settings ask for too many cells.</exception>
    public static ImagePlan For(
        CcpSettings settings,
        IReadOnlyList<Position> stations,
        double highestSensorKm,
        Conversion conversion = Conversion.Ps
    )
    {
        GridAxis depths = settings.Depths(highestSensorKm);
        ArrayShape shape = new(stations);
        ProfileLine[] given = ProfileLine.Parse(settings.Profile, "ccp.profile");
        List<StationLine> found = shape.FindLines();
        bool isScattered = found.Count == 0 && shape.LongAxis is not null;
        bool hasVolume =
            settings.Volume == VolumeChoice.Always || (settings.Volume == VolumeChoice.Auto && isScattered);
        List<StationLine> lines =
        [
            .. given.Select(line => new StationLine(line, Math.Min(shape.SpacingKm, MaxUsualRadiusKm))),
        ];
        if (lines.Count == 0)
            lines = isScattered ? [new(shape.LongAxisWithin(shape.SpacingKm)!, shape.SpacingKm)] : found;

        Sizes sizes = new(settings, shape.SpacingKm);
        int mostBins = UsualCells / depths.Count;
        int mostInSection = Math.Min(UsualSectionBins, mostBins / Math.Max(1, lines.Count));
        List<BinLayout> layouts =
        [
            .. lines.Select(line => sizes.Section(line, mostInSection, mayLengthen: given.Length == 0)),
        ];
        if (layouts.Count == 0)
            layouts.Add(new SiteBin(stations[0]));
        if (hasVolume)
        {
            layouts.Add(
                sizes.Volume(stations, mostBins, conversion == Conversion.Ps ? UsualSlopeOfPs : UsualSlopeOfSp)
            );
        }

        RequireWithinLimit(layouts.Sum(layout => (double)layout.Count) * depths.Count);
        return new(depths, layouts);
    }

    /// <summary>Refuses what is too large whatever the stations are.</summary>
    public static void Check(CcpSettings settings)
    {
        if (settings.BinSpacingKm == 0)
            return;
        double lengthKm = ProfileLine.Parse(settings.Profile, "ccp.profile").Sum(line => line.LengthKm);
        RequireWithinLimit(lengthKm / settings.BinSpacingKm * settings.Depths(highestSensorKm: 0).Count);
    }

    private static void RequireWithinLimit(double cells)
    {
        if (cells > MaxCells)
        {
            throw new UsageException(
                $"The image would have {cells:N0} cells, and the limit is {MaxCells:N0}. "
                    + "Raise ccp.bin_spacing_km or ccp.depth_step_km, or lower ccp.max_depth_km."
            );
        }
    }

    /// <summary>The bins' spacing and radius, where the settings leave them open.</summary>
    private sealed class Sizes(CcpSettings settings, double stationSpacingKm)
    {
        /// <summary>A Fresnel bin's weights fall toward its edge, so it must reach farther than a fixed one.</summary>
        private double UsualRadiusKm =>
            settings.BinSize == BinSize.Fresnel
                ? Math.Min(1.5 * stationSpacingKm, MaxUsualRadiusKm)
                : Math.Clamp(stationSpacingKm, MohoZoneKm / 2, MaxUsualRadiusKm);

        private double UsualSpacingKm
        {
            get
            {
                double radiusKm = settings.BinRadiusKm > 0 ? settings.BinRadiusKm : Math.Max(UsualRadiusKm, MohoZoneKm);
                double betweenStationsKm = stationSpacingKm > 0 ? stationSpacingKm / 2 : radiusKm;
                return RoundNumber.Near(Math.Min(betweenStationsKm, radiusKm / 4));
            }
        }

        /// <param name="mayLengthen">Whether the line may grow to end on a bin, so that its last station has one.</param>
        public SectionBins Section(StationLine stations, int mostBins, bool mayLengthen)
        {
            ProfileLine line = stations.Line;
            double spacingKm = SpacingKm(km => line.LengthKm / km + 2, mostBins);
            RequireWithinLimit(line.LengthKm / spacingKm);
            if (mayLengthen)
                line = line with { End = line.At(Math.Ceiling(line.LengthKm / spacingKm) * spacingKm) };

            double radiusKm = RadiusKm(spacingKm);
            double usualHalfWidthKm = Math.Ceiling(
                Math.Max(stations.HalfWidthKm + 1e-6, Math.Max(radiusKm, MohoZoneKm))
            );
            double halfWidthKm = settings.HalfWidthKm > 0 ? settings.HalfWidthKm : usualHalfWidthKm;
            return new(line, settings.BinShape, halfWidthKm, spacingKm, radiusKm);
        }

        public VolumeBins Volume(IReadOnlyList<Position> stations, int mostBins, double raySlope)
        {
            VolumeBins At(double spacingKm)
            {
                double radiusKm = RadiusKm(spacingKm);
                return VolumeBins.Around(stations, radiusKm + raySlope * settings.MaxDepthKm, spacingKm, radiusKm);
            }

            return At(SpacingKm(km => At(km).Count, mostBins));
        }

        /// <summary>The usual one, or a multiple of it if that makes too many bins.</summary>
        private double SpacingKm(Func<double, double> binsAt, int mostBins)
        {
            const int FewestBins = 4;
            if (settings.BinSpacingKm > 0)
                return settings.BinSpacingKm;
            double multiple = 1;
            while (binsAt(multiple * UsualSpacingKm) > Math.Max(FewestBins, mostBins))
                multiple = Math.Ceiling(1.2 * multiple);
            return Math.Round(multiple * UsualSpacingKm, 6);
        }

        /// <summary>Bins that Moho chooses leave no gaps between them.</summary>
        private double RadiusKm(double spacingKm) =>
            settings.BinRadiusKm > 0 ? settings.BinRadiusKm : Math.Round(Math.Max(UsualRadiusKm, spacingKm), 2);
    }
}
