using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Imaging;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Image;

/// <summary>Adds the RFs of one station after another to all of a plan's images.</summary>
internal sealed class ArrayStacker(
    StepWork work,
    ImagePlan plan,
    Dictionary<StationId, Subsurface> grounds,
    DepthRange mohoRange
)
{
    private readonly CcpSettings _settings = work.Settings.Section<CcpSettings>();
    private readonly Conversion _conversion = ImageStage.ConversionOf(work.Settings);

    public SurveyImage StackKept(EarthquakeGroups earthquakes) =>
        Stack(station => Kept(station, stored => earthquakes.Of(stored.Event.Origin)));

    /// <param name="warn">Is told of stations that have no virtual RFs, and so give their kept ones.</param>
    public SurveyImage StackVirtual(Action<string> warn)
    {
        int withNone = 0;
        GroupedRf[] Read(StationResults station)
        {
            if (station.ReadBins(BinKind.Virtual) is [_, ..] bins)
                return [.. bins.Select(bin => new GroupedRf(bin.Rf, GroupByDirection(bin.Rf)))];
            Interlocked.Increment(ref withNone);
            return Kept(station, stored => GroupByDirection(stored.Rf));
        }

        SurveyImage image = Stack(Read);
        if (withNone > 0)
        {
            warn(
                $"The image takes the kept RFs of {Names.Count(withNone, "station")} with no virtual RFs. "
                    + "moho denoise makes them where there are enough."
            );
        }
        return image;
    }

    /// <summary>A virtual RF has no earthquake. Those from one direction share theirs, at every station.</summary>
    private static int GroupByDirection(ReceiverFunction rf) =>
        (int)(rf.Ray.BackAzimuthDeg / 360 * EarthquakeGroups.MaxCount) % EarthquakeGroups.MaxCount;

    private static GroupedRf[] Kept(StationResults station, Func<StoredRf, int> groupOf) =>
        [.. from stored in station.ReadRfs() where stored.Keep select new GroupedRf(stored.Rf, groupOf(stored))];

    private SurveyImage Stack(Func<StationResults, GroupedRf[]> read)
    {
        (Subsurface? Ground, GroupedRf[] Rfs) Read(StationResults station) =>
            grounds.TryGetValue(station.Station, out Subsurface? ground) ? (ground, read(station)) : (null, []);

        CcpStack[] stacks = [.. plan.Layouts.Select(layout => new CcpStack(layout, plan.Depths, _settings))];
        PiercingSample piercing = new(plan.Depths, mohoRange.MiddleKm);
        List<int> usedAtStations = [];
        void AddAll(Action stationDone)
        {
            foreach (var (ground, rfs) in work.Results.Stream(work.Run, Read))
            {
                if (ground is null)
                    continue;
                usedAtStations.Add(Add(ground, rfs, stacks, piercing));
                stationDone();
            }
        }

        work.Run.Log.Track("Stacking in depth", grounds.Count, AddAll);
        return new([.. work.Run.Map("Resampling earthquakes", stacks, Bootstrap)])
        {
            RfCount = usedAtStations.Sum(),
            StationCount = usedAtStations.Count(used => used > 0),
            PiercingPoints = piercing.Points,
            PiercingDepthKm = piercing.DepthKm,
        };
    }

    /// <summary>Each image has the same random numbers, so that none depends on which others there are.</summary>
    private CcpImage Bootstrap(CcpStack stack) =>
        new CcpBootstrap(stack, _settings, mohoRange, _conversion).Run(
            new(work.Settings.Run.Seed),
            work.Run.Cancellation
        );

    /// <returns>How many of the RFs fell in a bin.</returns>
    private int Add(Subsurface ground, GroupedRf[] rfs, CcpStack[] stacks, PiercingSample piercing)
    {
        DepthConversion conversion = new(ground, plan.Depths);
        DepthTrace trace = new(plan.Depths.Count, _settings);
        int used = 0;
        foreach (GroupedRf rf in rfs)
        {
            trace.Migrate(rf.Rf, _conversion, conversion);
            piercing.Add(ground.Position, rf.Rf.Ray, trace.Path);
            bool isUsed = false;
            foreach (CcpStack stack in stacks)
                isUsed |= stack.Add(ground.Position, trace, rf.Group);
            used += isUsed ? 1 : 0;
        }
        return used;
    }

    private readonly record struct GroupedRf(ReceiverFunction Rf, int Group);
}
