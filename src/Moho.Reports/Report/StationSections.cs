using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Reports.Report;

/// <summary>The record sections of one station's page, all at one scale.</summary>
/// <param name="typical">The RFs that set the scale.</param>
/// <param name="crust">Predicts the phases.</param>
internal sealed class StationSections(IReadOnlyList<StoredRf> typical, Crust? crust, PageFigures plates)
{
    private const int ThirdWidth = 400,
        MaxExamples = 40;

    private static readonly Order ByBackAzimuth = new("back-azimuth", "Back-azimuth (°)", ray => ray.BackAzimuthDeg, 5),
        ByDistance = new("distance", "Distance (°)", ray => ray.DistanceDeg, 1);

    private readonly TraceScale _scale = TraceScale.For(typical.Select(stored => stored.Rf.Radial), crust);

    /// <summary>Radial beside transverse, by back-azimuth and by distance.</summary>
    public Html ByDirection(List<StoredRf> usable)
    {
        var components = Enum.GetValues<RfComponent>()
            .Select(component => (Component: component, Traces: Traces(usable.Select(stored => stored.Rf), component)))
            .Where(part => part.Traces.Length > 0)
            .Select(part => (part.Component, part.Traces, Stack: Stack(part.Traces, part.Component)))
            .ToList();
        return $"""
            {Html.If(!usable[0].Keep, $"<p>Quality control kept nothing. These are the least bad of the rejected RFs.</p>")}
            <div class="plates">{Html.Each(new[] { ByBackAzimuth, ByDistance }, order => Html.Each(components, part =>
            {
                var (rows, what) = Rows(part.Traces, part.Component, order);
                return plates.Add(
                    $"{Names.Word(part.Component)}-by-{order.Name}",
                    new SectionFigure($"{Title(part.Component)}, by {order.Name}", order.Axis, rows, _scale) { Stack = part.Stack, StackPeak = TraceScale.For([components[0].Stack.Waveform], crust).Peak }.Draw(),
                    part.Component == RfComponent.Transverse ? "At the radial's scale. Flat, isotropic layers leave this component empty."
                        : $"{what}, under their mean (own scale).{(crust is null ? "" : " Ticks are predictions.")}");
            }))}</div>
            <p class="note">{Wiggles.NoteOnPale}</p>
            """;
    }

    /// <summary>Many RFs are shown by examples, since a mean would make noisy ones look clean.</summary>
    public Html KeptAndRejected(List<StoredRf> rfs)
    {
        bool scored = rfs.TrueForAll(rf => rf.Verdict is not null);
        return Html.Each([true, false], keep =>
        {
            StoredRf[] own =
            [
                .. rfs.Where(rf => rf.Keep == keep)
                    .OrderBy(rf => scored ? rf.Verdict!.Quality : rf.Rf.Ray.BackAzimuthDeg),
            ];
            StoredRf[] shown =
                own.Length <= MaxExamples
                    ? own
                    : [.. Enumerable.Range(0, MaxExamples).Select(i => own[i * (own.Length - 1) / (MaxExamples - 1)])];
            SectionFigure section = new(
                keep ? "Kept" : "Rejected",
                scored ? "Quality score" : ByBackAzimuth.Axis,
                [
                    .. shown.Select(rf => new SectionTrace(
                        rf.Rf.Radial,
                        scored ? $"{rf.Verdict!.Quality:0.00}" : $"{rf.Rf.Ray.BackAzimuthDeg:0}",
                        null
                    )),
                ],
                _scale
            )
            {
                Stack =
                    own.Length > 0
                        ? Stack(Traces(own.Select(stored => stored.Rf), RfComponent.Radial), RfComponent.Radial)
                        : null,
                Rows = Math.Min(MaxExamples, Math.Max(own.Length, rfs.Count - own.Length)),
            };
            return plates.Add(
                keep ? "kept" : "rejected",
                section.Draw(),
                $"{(shown.Length < own.Length ? $"{shown.Length} evenly spaced examples of " : "")}{Names.Count(own.Length, "radial RF")}{(keep ? "" : ", at the same scale")}."
            );
        });
    }

    /// <summary>Virtual RFs beside both stacks. Null if the station has no bins.</summary>
    public Html? Bins(StationStore store, MohoSettings settings)
    {
        bool subtractMean = settings.Report.SubtractMean;
        var kinds = Enum.GetValues<BinKind>()
            .Select(kind => (Kind: kind, Rfs: ReadBins(store, kind, subtractMean)))
            .Where(kind => kind.Rfs.Count > 0)
            .ToList();
        TraceScale scale = subtractMean
            ? TraceScale.For(kinds.SelectMany(kind => kind.Rfs, (_, rf) => rf.Radial), crust)
            : _scale;
        return kinds.Count == 0
            ? null
            : Html.Of(
                $"""
            <p>{Names.Count(kinds[^1].Rfs.Count, "bin")} of {settings.Bins.BackAzimuthDeg}° in back-azimuth by {settings.Bins.DistanceDeg}° in distance, from {Glossary.Of(settings.Denoise.Rfs)}{(subtractMean ? ", less the station's mean" : "")}.
            {(kinds[0].Kind == BinKind.Virtual ? "A virtual RF is what the network finds common to a bin's RFs." : "There are no virtual RFs for this station.")}</p>
            <div class="{(kinds.Count == 3 ? "plates three" : "plates")}">{Html.Each(Enum.GetValues<RfComponent>(), component => Html.Each(kinds, kind =>
            {
                var (rows, what) = Rows(Traces(kind.Rfs, component), component, ByBackAzimuth, "bin");
                string name = kind.Kind switch { BinKind.Virtual => "Virtual RFs", BinKind.LinearStack => "Linear stacks", _ => "Phase-weighted stacks" };
                return rows.Length == 0 ? null : plates.Add(
                    $"{Names.Word(kind.Kind)}-{Names.Word(component)}",
                    new SectionFigure($"{name}, {Title(component).ToLowerInvariant()}", ByBackAzimuth.Axis, rows, scale) { Width = kinds.Count == 3 ? ThirdWidth : Figure.HalfWidth }.Draw(), $"{what}.");
            }))}</div>
            """
            );
    }

    public static List<ReceiverFunction> ReadBins(StationStore store, BinKind kind, bool subtractMean) =>
        (subtractMean ? BinnedRf.SubtractMean(store.ReadBins(kind)) : store.ReadBins(kind)).ConvertAll(bin => bin.Rf);

    private static (Ray Ray, Waveform Waveform)[] Traces(IEnumerable<ReceiverFunction> rfs, RfComponent component) =>
        [
            .. rfs.Where(rf => component == RfComponent.Radial || rf.Transverse is not null)
                .Select(rf => (rf.Ray, component == RfComponent.Radial ? rf.Radial : rf.Transverse!)),
        ];

    private string Title(RfComponent component) =>
        component == RfComponent.Transverse ? "Transverse"
        : typical is [{ Rf.Frame: Frame.Lqt }, ..] ? "Q"
        : "Radial";

    /// <summary>A row for each trace or, where they are too many to tell apart, for each step of the order that has any.</summary>
    private (SectionTrace[] Rows, string What) Rows(
        (Ray Ray, Waveform Waveform)[] traces,
        RfComponent component,
        Order order,
        string noun = "RF"
    )
    {
        var sorted = traces.OrderBy(trace => (order.Of(trace.Ray), trace.Ray.DistanceDeg)).ToList();
        if (sorted.Count <= SectionFigure.MaxWiggles)
        {
            return (
                [
                    .. sorted.Select(trace => new SectionTrace(
                        trace.Waveform,
                        $"{order.Of(trace.Ray):0}",
                        Predict(trace.Ray.Slowness, component)
                    )),
                ],
                Names.Count(sorted.Count, noun)
            );
        }

        double step = order.StepDeg;
        while (sorted.DistinctBy(trace => Math.Floor(order.Of(trace.Ray) / step)).Count() > SectionFigure.MaxWiggles)
            step += order.StepDeg;
        return (
            [
                .. sorted.GroupBy(
                    trace => Math.Floor(order.Of(trace.Ray) / step),
                    (index, same) => Stack([.. same], component, $"{index * step:0}")
                ),
            ],
            $"{Names.Count(sorted.Count, noun)} as means over {step}°"
        );
    }

    /// <summary>Without moveout: that of Ps would move the multiples the wrong way.</summary>
    private SectionTrace Stack((Ray Ray, Waveform Waveform)[] traces, RfComponent component, string label = "Stack") =>
        new(
            _scale.Mean(traces.Select(trace => trace.Waveform)),
            label,
            Predict(new(traces.Average(trace => trace.Ray.Slowness.SecondsPerKm)), component)
        );

    private MohoDelays? Predict(Slowness slowness, RfComponent component) =>
        component == RfComponent.Radial && crust is { } known ? MohoDelays.For(known, slowness) : null;

    /// <param name="StepDeg">The least width over which neighbours are averaged.</param>
    private sealed record Order(string Name, string Axis, Func<Ray, double> Of, double StepDeg);
}
