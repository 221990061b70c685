using Moho.Formats;
using Moho.Formats.Sac;
using Moho.Seismology;

namespace Moho.Workflow.Ingest;

/// <summary>Picks out the files that are neither a record nor one earthquake's RF in a known dialect.</summary>
internal static class RfFiles
{
    private static readonly Skipped Stack = new(
        SkipCause.NotAnRf,
        "By its name this is a stack of several RFs, and Moho makes its own stacks. "
            + "If it is the RF of one earthquake, rename it."
    );

    public static Skipped UnclearDialect { get; } =
        new(
            SkipCause.UnknownDialect,
            "This looks like a receiver function, but its header does not show which program wrote it. "
                + "Pass --dialect seispy, rf, ears, funclab, cps or hk. If your own script wrote it, say which header "
                + "holds what with the settings input.p_header, input.slowness_header and input.gaussian_header."
        );

    /// <summary>Null for a trace that may be used.</summary>
    public static Skipped? Refusal(StoredTrace trace)
    {
        bool isUnclear = trace.Context.Rf is null && RfNames.SayRf(trace);
        bool isNameless = trace.Channel.Code == "" && trace.Start < trace.Context.Reference;
        bool mayBeRf = trace.Context.Rf is not null || isUnclear || isNameless;
        if (mayBeRf && RfNames.SayStack(trace))
            return Stack;
        return isUnclear ? UnclearDialect : null;
    }

    /// <summary>Whether a station has only radials and transverses, which no set of records is.</summary>
    public static bool AreAllRotated(IEnumerable<ArchivedTrace> traces) =>
        traces.All(trace => trace.Channel.Component is 'R' or 'Q' or 'T');
}
