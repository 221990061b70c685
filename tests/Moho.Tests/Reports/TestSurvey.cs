using Moho.Cli;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Quality;
using Moho.Workflow.Storage;

namespace Moho.Tests.Reports;

/// <summary>A survey of made-up RFs over known crusts, written straight into its stations' files.</summary>
internal sealed class TestSurvey : IDisposable
{
    /// <summary>A name that is markup if anything fails to escape it.</summary>
    public const string Awkward = "XX.<b>A&";

    private readonly TempFolder _folder = new();

    public TestSurvey()
    {
        Survey = new(_folder["survey"]);
        Survey.SaveSettings(new() { Crust = new() { Methods = [HkStack.Linear, HkStack.PhaseWeighted] } });
    }

    public Survey Survey { get; }

    public string this[string name] => _folder[name];

    /// <summary>Noise grows from each RF to the next, and the score falls evenly from 1 to 0.</summary>
    /// <param name="bare">As from another program: no transverse, SNR, fit or magnitude.</param>
    public TestSurvey With(string name, int count, double hKm = 35, Position? position = null, bool bare = false)
    {
        SeededRandom random = new SeededRandom(1).Split(name);
        Position place = position ?? new(10 + random.Uniform(0, 0.3), 20 + Survey.Stations.Count);
        StoredRf[] rfs =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                {
                    Ray ray = new(random.Uniform(35, 85), random.Uniform(0, 360), new(random.Uniform(0.045, 0.075)));
                    MohoDelays delays = MohoDelays.For(new(hKm, 6.3, 1.75), ray.Slowness);
                    double noise = 0.005 + 0.08 * i / count;
                    Waveform Trace(params (double TimeS, double Size)[] arrivals) =>
                        Pulses([
                            .. arrivals,
                            .. Enumerable.Range(0, 20).Select(_ => (random.Uniform(1, 50), random.Normal(0, noise))),
                        ]);
                    ReceiverFunction rf = new(
                        Trace((0, 0.45), (delays.Ps, 0.15), (delays.PpPs, 0.1), (delays.PpSs, -0.08)),
                        bare ? null : Trace(),
                        ray,
                        2.5,
                        bare ? null : 0.3 / noise,
                        bare ? null : 99 - 300 * noise
                    );
                    Earthquake quake = new(
                        Instant.From(new DateTime(2020, 1, 1).AddDays(i)),
                        place.Travel(ray.BackAzimuthDeg, ray.DistanceDeg),
                        30,
                        bare ? null : 7 - 1.8 * i / count
                    );
                    return new StoredRf(quake, rf, ".BH", $"{i}.sac", Procedure.Unknown, $"{name}-{i}");
                }),
        ];

        StationId id = StationId.Parse(name);
        Skipped why = new(Enum.GetValues<SkipCause>()[0], "<script>alert(1)</script> is the reason");
        using (StationStore store = Survey.OpenStore(id))
            store.SaveRfs(new(new(place), [], rfs, [new($"<i>{name}.sac", id, null, why)]));
        Verdict Judged(double quality) => new(quality, quality >= 0.5, "default", "");
        using StationResults station = SurveyResults.Of(Survey).Open(id);
        station.SaveGiven(
            QualityStage.Verdicts,
            rfs.Index().ToDictionary(rf => rf.Item.Fingerprint, rf => Judged(1 - (rf.Index + 0.4) / count))
        );
        return this;
    }

    /// <summary>Runs a command on the survey, which must succeed. Returns its warnings and notes.</summary>
    public string Run(string command, params string[] options) => Run(ExitCode.Done, command, options);

    public string Run(int exitCode, string command, params string[] options) =>
        Command.Run(exitCode, [command, Survey.Folder, "--threads", "1", .. options]).Error;

    public List<StoredRf> Rfs(string name)
    {
        using StationResults store = SurveyResults.Of(Survey).Open(StationId.Parse(name));
        return store.ReadRfs(withSamples: false);
    }

    public void Label(string name, Func<int, bool?> label)
    {
        using StationResults store = SurveyResults.Of(Survey).Open(StationId.Parse(name));
        store.AddLabels([
            .. store
                .ReadRfs(withSamples: false)
                .Select((rf, i) => new StoredLabel(rf.Event, label(i), LabelOrigin.ReviewPage))
                .Where(entry => entry.Keep is not null),
        ]);
    }

    public string InReport(string path) => Path.Combine(Survey.ReportFolder, path);

    public void Dispose() => _folder.Dispose();

    private static Waveform Pulses((double TimeS, double Size)[] pulses)
    {
        Waveform trace = new(new float[701], -10, 0.1);
        foreach (var (timeS, size) in pulses)
        {
            for (int i = trace.IndexOf(timeS - 2); i <= trace.IndexOf(timeS + 2); i++)
            {
                trace.Samples[i] += (float)(
                    size * Gaussian.Peak(2.5) * Math.Exp(-Math.Pow(2.5 * (trace.TimeOf(i) - timeS), 2))
                );
            }
        }

        return trace;
    }
}
