using Moho.Experiments.Evaluation;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Joining;
using Moho.Seismology.Stacking;
using Moho.Workflow;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Storage;

namespace Moho.Experiments.HKappa;

/// <summary>Scores the methods on a survey's stations, each with its own settings.</summary>
internal sealed class SurveyEvaluation(CrustPanel panel, Survey survey, RunContext run)
{
    private readonly SurveyResults _results = SurveyResults.Of(survey);

    private string Name => Path.GetFileName(survey.Folder);

    /// <summary>Stations without a published crust still help their neighbours.</summary>
    public EvaluationReport AgainstPublished(IReadOnlyDictionary<string, PublishedCrust> published)
    {
        (string Name, LoneEstimates Estimates)? Estimate(StationResults station)
        {
            ReceiverFunction[] rfs = station.ReadCrustInput(panel.Settings.Crust);
            StationInput input = InputOf(station, HkResults.Usable(station.ReadRfs(withSamples: false)));
            return rfs.Length == 0 ? null : (input.Name, panel.Estimate(input with { Rfs = rfs }));
        }

        var all = _results
            .EachStation("Scoring real stations", run, Estimate)
            .OfType<(string Name, LoneEstimates Estimates)>()
            .ToList();
        List<ScoredStation> stations = [];
        foreach (var ((name, _), estimates) in all.Zip(panel.Join(all.ConvertAll(station => station.Estimates))))
        {
            if (published.TryGetValue(name, out PublishedCrust? crust))
                stations.Add(new(Name, name, crust.HKm, crust.Kappa, estimates));
        }

        if (stations.Count == 0)
        {
            throw new MohoException(
                $"No station of {survey.Folder} has both RFs and a published crust. Stations are named NET.STA."
            );
        }

        var summary = CrustScores.Summary("real", "Real stations, against published values", [new(Name, stations)]);
        return new(
            [summary, CrustScores.Details("real-stations", stations)],
            [CrustScores.Chart("real", "Real stations, against published H", stations)]
        );
    }

    /// <summary>
    /// The earthquakes of the whole survey are dealt in turn into two halves. So no station's neighbour has seen an
    /// earthquake of the other half.
    /// </summary>
    public EvaluationReport Halves()
    {
        var earthquakes = _results.Stream(run, station => HkResults.Usable(station.ReadRfs(withSamples: false)));
        long[] all = ArrayStation.Identify(earthquakes.SelectMany(rfs => rfs, (_, rf) => rf.Event));
        var first = EstimateHalf(all, parity: 0).ToDictionary();
        var second = EstimateHalf(all, parity: 1).ToDictionary();
        SplitStation[] stations =
        [
            .. first.Keys.Where(second.ContainsKey).Select(name => new SplitStation(name, first[name], second[name])),
        ];
        if (stations.Length == 0)
            throw new MohoException($"No station of {survey.Folder} has usable RFs of earthquakes in both halves.");
        return HalfScores.Report(Name, stations);
    }

    private IEnumerable<(string Name, StationHalf Half)> EstimateHalf(long[] earthquakes, int parity)
    {
        bool IsInHalf(StoredRf rf) =>
            Array.BinarySearch(earthquakes, ArrayStation.Identify([rf.Event])[0]) % 2 == parity;
        (string, LoneEstimates, PhaseStacks)? Estimate(StationResults station)
        {
            StationInput input = InputOf(station, HkResults.Usable(station.ReadRfs()).FindAll(IsInHalf));
            return input.Rfs.Count == 0
                ? null
                : (input.Name, panel.Estimate(input), PhaseStacks.Of(input.Rfs, input.Hk.VpKmS));
        }

        var stations = _results
            .EachStation($"Estimating from half {parity + 1}", run, Estimate)
            .OfType<(string Name, LoneEstimates Estimates, PhaseStacks Stacks)>()
            .ToList();
        CrustEstimate[][] joined = panel.Join(stations.ConvertAll(station => station.Estimates));
        return stations.Zip(joined, (station, estimates) =>
            (station.Name, new StationHalf(estimates, station.Stacks.Means[0]))
        );
    }

    private StationInput InputOf(StationResults station, List<StoredRf> rfs) =>
        new($"{station.Station}", rfs.ConvertAll(stored => stored.Sharpest), panel.Settings.HkFor(station.Station))
        {
            Elevation = station.ElevationPrior(panel.Settings.Crust),
            Position = station.Position ?? default,
            Earthquakes = rfs.ConvertAll(stored => stored.Event),
        };
}
