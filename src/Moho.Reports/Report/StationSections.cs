using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Storage;

namespace Moho.Reports.Report;

/// <summary>The record sections of one station's page, all at one scale.</summary>
/// <param name="typical">The RFs that set the scale.</param>
/// <param name="crust">Predicts the phases.</param>
internal sealed class StationSections(IReadOnlyList<StoredRf> typical, Crust? crust, PageFigures figures)
{
    /// <summary>In pixels, of each of three figures that stand side by side.</summary>
    private const int ThirdWidth = 400;

    private const int MaxExamples = 40;

    private static readonly Order ByBackAzimuth = new("back-azimuth", "Back-azimuth (°)", ray => ray.BackAzimuthDeg, 5);
    private static readonly Order ByDistance = new("distance", "Distance (°)", ray => ray.DistanceDeg, 1);

    private readonly TraceScale _scale = TraceScale.For(
        typical.Select(stored => stored.Rf.Radial),
        crust,
        typical.Count > 0 ? typical[0].Rf.Phase : IncidentPhase.P
    );

    /// <summary>Radial beside transverse, by back-azimuth and by distance.</summary>
    public Html ByDirection(List<StoredRf> usable)
    {
        List<Gather> gathers =
        [
            .. Enum.GetValues<RfComponent>()
                .Select(component => Gather.Of(usable.Select(stored => stored.Rf), component))
                .Where(gather => gather.Traces.Length > 0),
        ];
        List<SectionTrace> stacks = gathers.ConvertAll(gather => Stack(gather));
        double radialStackPeak = TraceScale.For([stacks[0].Waveform], crust, _scale.Phase).Peak;

        List<Html?> sections = [];
        foreach (Order order in new[] { ByBackAzimuth, ByDistance })
        {
            foreach (var (gather, stack) in gathers.Zip(stacks))
                sections.Add(Ordered(gather, order, stack, radialStackPeak));
        }

        Html? warning = Html.If(
            !usable[0].Keep,
            $"<p>Quality control kept nothing. These are the least bad of the rejected RFs.</p>"
        );
        return $"""
            {warning}
            <div class="plates">{Html.Join(sections)}</div>
            <p class="note">{Wiggles.NoteOnPale}</p>
            """;
    }

    /// <summary>Many RFs are shown by examples, since a mean would make noisy ones look clean.</summary>
    public Html KeptAndRejected(List<StoredRf> rfs) => $"{Examples(rfs, kept: true)}{Examples(rfs, kept: false)}";

    /// <summary>Virtual RFs beside both stacks. Null if the station has no bins.</summary>
    public Html? Bins(StationResults store, MohoSettings settings)
    {
        bool subtractMean = settings.Report.SubtractMean;
        List<BinSet> sets =
        [
            .. Enum.GetValues<BinKind>()
                .Select(kind => new BinSet(kind, ReadBins(store, kind, subtractMean)))
                .Where(set => set.Rfs.Count > 0),
        ];
        if (sets.Count == 0)
            return null;

        IEnumerable<Waveform> radials = sets.SelectMany(set => set.Rfs).Select(rf => rf.Radial);
        TraceScale scale = subtractMean ? TraceScale.For(radials, crust, _scale.Phase) : _scale;
        bool threeAbreast = sets.Count == 3;
        List<Html?> sections = [];
        foreach (RfComponent component in Enum.GetValues<RfComponent>())
        {
            foreach (BinSet set in sets)
                sections.Add(BinSection(set, component, scale, threeAbreast ? ThirdWidth : Figure.HalfWidth));
        }

        return $"""
            <p>{AboutBins(sets, settings)}</p>
            <div class="{(threeAbreast ? "plates three" : "plates")}">{Html.Join(sections)}</div>
            """;
    }

    public static List<ReceiverFunction> ReadBins(StationResults store, BinKind kind, bool subtractMean)
    {
        List<BinnedRf> bins = store.ReadBins(kind);
        if (subtractMean)
            bins = BinnedRf.SubtractMean(bins);
        return bins.ConvertAll(bin => bin.Rf);
    }

    private Html? Ordered(Gather gather, Order order, SectionTrace stack, double stackPeak)
    {
        var (rows, description) = Rows(gather, order, "RF");
        SectionFigure section = new($"{Title(gather.Component)}, by {order.Name}", order.Axis, rows, _scale)
        {
            Stack = stack,
            StackPeak = stackPeak,
        };
        string aboutTicks = crust is null ? "" : " Ticks are predictions.";
        string caption =
            gather.Component == RfComponent.Transverse
                ? "At the radial's scale. Flat, isotropic layers leave this component empty."
                : $"{description}, under their mean (own scale).{aboutTicks}";
        return figures.Add($"{Names.Word(gather.Component)}-by-{order.Name}", section.Draw(), caption);
    }

    /// <summary>The kept RFs or the rejected, in order of their scores where every RF has one.</summary>
    private Html? Examples(List<StoredRf> rfs, bool kept)
    {
        bool scored = rfs.TrueForAll(rf => rf.Verdict is not null);
        double Rank(StoredRf rf) => scored ? rf.Verdict!.Quality : rf.Rf.Ray.BackAzimuthDeg;
        SectionTrace Row(StoredRf rf) => new(rf.Rf.Radial, Rank(rf).ToString(scored ? "0.00" : "0", null), null);

        StoredRf[] group = [.. rfs.Where(rf => rf.Keep == kept).OrderBy(Rank)];
        StoredRf[] shown = EvenlySpaced(group);
        Gather radials = Gather.Of(group.Select(stored => stored.Rf), RfComponent.Radial);
        int largerGroup = Math.Max(group.Length, rfs.Count - group.Length);
        string axis = scored ? "Quality score" : ByBackAzimuth.Axis;
        SectionFigure section = new(kept ? "Kept" : "Rejected", axis, [.. shown.Select(Row)], _scale)
        {
            Stack = group.Length > 0 ? Stack(radials) : null,
            Rows = Math.Min(MaxExamples, largerGroup),
        };

        string examplesOf = shown.Length < group.Length ? $"{shown.Length} evenly spaced examples of " : "";
        string aboutScale = kept ? "" : ", at the same scale";
        string caption =
            $"{examplesOf}{Names.Count(group.Length, _scale.Phase == IncidentPhase.P ? "radial RF" : "S RF")}{aboutScale}.";
        return figures.Add(kept ? "kept" : "rejected", section.Draw(), caption);
    }

    private static StoredRf[] EvenlySpaced(StoredRf[] rfs) =>
        rfs.Length <= MaxExamples
            ? rfs
            : [.. Enumerable.Range(0, MaxExamples).Select(i => rfs[i * (rfs.Length - 1) / (MaxExamples - 1)])];

    private static string AboutBins(List<BinSet> sets, MohoSettings settings)
    {
        string bins = Names.Count(sets[^1].Rfs.Count, "bin");
        string size = $"{settings.Bins.BackAzimuthDeg}° in back-azimuth by {settings.Bins.DistanceDeg}° in distance";
        string lessMean = settings.Report.SubtractMean ? ", less the station's mean" : "";
        string aboutVirtual =
            sets[0].Kind == BinKind.Virtual
                ? "A virtual RF is what the network finds common to a bin's RFs."
                : "There are no virtual RFs for this station.";
        return $"{bins} of {size}, from {Glossary.Of(settings.Denoise.Rfs)}{lessMean}. {aboutVirtual}";
    }

    private Html? BinSection(BinSet set, RfComponent component, TraceScale scale, int width)
    {
        var (rows, description) = Rows(Gather.Of(set.Rfs, component), ByBackAzimuth, "bin");
        if (rows.Length == 0)
            return null;
        string title =
            $"{Glossary.Of(set.Kind)}, {(_scale.Phase == IncidentPhase.P ? Title(component).ToLowerInvariant() : Title(component))}";
        SectionFigure section = new(title, ByBackAzimuth.Axis, rows, scale) { Width = width };
        return figures.Add($"{Names.Word(set.Kind)}-{Names.Word(component)}", section.Draw(), $"{description}.");
    }

    private string Title(RfComponent component)
    {
        if (component == RfComponent.Transverse)
            return "Transverse";
        bool isLqt = typical.Count > 0 && typical[0].Rf is { Frame: Frame.Lqt, Phase: IncidentPhase.P };
        return isLqt ? "Q" : _scale.Component;
    }

    /// <summary>
    /// A row for each trace or, where they are too many to tell apart, for each step of the order that has any.
    /// </summary>
    /// <param name="noun">What the description calls a trace.</param>
    private (SectionTrace[] Rows, string Description) Rows(Gather gather, Order order, string noun)
    {
        RayTrace[] sorted =
        [
            .. gather.Traces.OrderBy(trace => order.Of(trace.Ray)).ThenBy(trace => trace.Ray.DistanceDeg),
        ];
        string count = Names.Count(sorted.Length, noun);
        SectionTrace Row(RayTrace trace) =>
            new(trace.Waveform, $"{order.Of(trace.Ray):0}", Predict(trace.Ray.Slowness, gather.Component));
        if (sorted.Length <= SectionFigure.MaxWiggles)
            return (Array.ConvertAll(sorted, Row), count);

        double stepDeg = order.StepDeg;
        double StepOf(RayTrace trace) => Math.Floor(order.Of(trace.Ray) / stepDeg);
        while (sorted.DistinctBy(StepOf).Count() > SectionFigure.MaxWiggles)
            stepDeg += order.StepDeg;
        SectionTrace Mean(IGrouping<double, RayTrace> step) =>
            Stack(gather with { Traces = [.. step] }, $"{step.Key * stepDeg:0}");
        return ([.. sorted.GroupBy(StepOf).Select(Mean)], $"{count} as means over {stepDeg}°");
    }

    /// <summary>Without moveout: that of Ps would move the multiples the wrong way.</summary>
    private SectionTrace Stack(Gather gather, string label = "Stack")
    {
        Waveform mean = _scale.Mean(gather.Traces.Select(trace => trace.Waveform));
        Slowness slowness = new(gather.Traces.Average(trace => trace.Ray.Slowness.SecondsPerKm));
        return new(mean, label, Predict(slowness, gather.Component));
    }

    private MohoDelays? Predict(Slowness slowness, RfComponent component) =>
        component == RfComponent.Radial && crust is { } known ? MohoDelays.For(known, slowness) : null;

    /// <summary>What a section's rows are sorted by.</summary>
    /// <param name="StepDeg">The least width over which neighbours are averaged.</param>
    private sealed record Order(string Name, string Axis, Func<Ray, double> Of, double StepDeg);

    /// <summary>The station's bins, stacked in one way.</summary>
    private sealed record BinSet(BinKind Kind, List<ReceiverFunction> Rfs);

    /// <summary>One component of an RF, with the ray along which it arrived.</summary>
    private readonly record struct RayTrace(Ray Ray, Waveform Waveform);

    /// <summary>One component of several RFs. Those that lack it are left out.</summary>
    private sealed record Gather(RfComponent Component, RayTrace[] Traces)
    {
        public static Gather Of(IEnumerable<ReceiverFunction> rfs, RfComponent component)
        {
            List<RayTrace> traces = [];
            foreach (ReceiverFunction rf in rfs)
            {
                Waveform? waveform = component == RfComponent.Radial ? rf.Radial : rf.Transverse;
                if (waveform is not null)
                    traces.Add(new(rf.Ray, waveform));
            }
            return new(component, [.. traces]);
        }
    }
}
