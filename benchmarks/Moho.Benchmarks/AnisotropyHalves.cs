using Moho.Seismology;
using Moho.Seismology.Anisotropy;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Storage;

namespace Moho.Benchmarks;

/// <summary>What the waveform fit finds at real stations, from all kept RFs and from alternate earthquakes.</summary>
internal static class AnisotropyHalves
{
    [Benchmark("anisotropy-halves SURVEY...", "Anisotropy and dip from alternate earthquakes.")]
    public static void Run(string[] surveys)
    {
        MarkdownTable.Header(
            "Station",
            "Earthquakes",
            "RFs",
            "Verdict",
            "Flags",
            "Fast axis (°)",
            "Split (s)",
            "Dip (°)",
            "Towards (°)"
        );
        foreach (SurveyResults survey in surveys.Select(folder => SurveyResults.Of(Survey.Existing(folder))))
        {
            foreach (var id in survey.Stations)
            {
                using StationResults station = survey.Open(id);
                List<StoredRf> kept = station.ReadRfs().FindAll(rf => rf.Keep);
                StationAnisotropy Fit(Func<int, bool> takes) =>
                    StationAnisotropy.Of(
                        [.. kept.Where((_, i) => takes(i)).Select(stored => stored.Rf)],
                        station.ReadLevelEstimates().FirstOrDefault(),
                        new(),
                        new(1)
                    );

                StationAnisotropy whole = Fit(_ => true);
                Print($"{id}", "All", whole);
                if (whole.Details is null)
                    continue;
                Print("", "Odd", Fit(i => i % 2 == 0));
                Print("", "Even", Fit(i => i % 2 == 1));
            }
        }
    }

    private static void Print(string station, string earthquakes, StationAnisotropy found)
    {
        AnisotropyEstimate? fit = found.Estimates.FirstOrDefault(estimate => estimate.Method == WaveformFit.Method);
        MarkdownTable.Row(
            station,
            earthquakes,
            $"{found.Coverage.RfCount}",
            Names.Word(found.Verdict),
            Names.Words(found.Warnings),
            Measured.Text(fit?.FastAxisDeg, "0"),
            Measured.Text(fit?.SplitS, "0.00"),
            Measured.Text(fit?.DipDeg, "0"),
            Measured.Text(fit?.DipDirectionDeg, "0")
        );
    }
}
