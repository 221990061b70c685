using System.CommandLine;
using Moho.Formats.EarthModels;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Cli.Commands;

/// <summary><c>moho traveltime</c>: when the first P, S or SKS arrives, and how steeply.</summary>
internal static class TravelTimeCommand
{
    public static Command Create(CommonOptions common)
    {
        Option<string> model = new("--earth-model")
        {
            Description = "iasp91, ak135, prem, or a .tvel or .nd file.",
            HelpName = "MODEL",
            DefaultValueFactory = _ => "iasp91",
        };
        Option<double> depth = new("--depth")
        {
            Description = "The source's depth.",
            HelpName = "KM",
            Required = true,
        };
        Option<double> distance = new("--distance")
        {
            Description = "The epicentral distance.",
            HelpName = "DEG",
            Required = true,
        };
        Option<Wave> phase = new("--phase")
        {
            Description = "The wave. P includes Pdiff, and S includes Sdiff. The default is P.",
            HelpName = "P|S|SKS",
        };
        Command command = new("traveltime", "Print a wave's first arrival as CSV: its travel time and slowness.")
        {
            model,
            depth,
            distance,
            phase,
        };
        command.SetAction(parsed =>
        {
            Arrival arrival = First(
                parsed.GetValue(phase),
                parsed.GetRequiredValue(model),
                parsed.GetValue(depth),
                parsed.GetValue(distance)
            );
            Print(arrival, common.Output);
        });
        return command;
    }

    private static Arrival First(Wave wave, string model, double depthKm, double distanceDeg)
    {
        if (depthKm is not (>= 0 and <= Earthquake.MaxDepthKm))
            throw new UsageException($"--depth is in kilometres, from 0 to {Earthquake.MaxDepthKm}, not {depthKm}.");
        if (distanceDeg is not (>= 0 and <= 180))
            throw new UsageException($"--distance is in degrees, from 0 to 180, not {distanceDeg}.");
        EarthModel earth = EarthModelFile.Load(model);
        TravelTimes times = new(earth);
        var (arrival, none) = wave switch
        {
            Wave.P => (times.FirstP(depthKm, distanceDeg), "Neither P nor Pdiff"),
            Wave.S => (times.FirstS(depthKm, distanceDeg), "Neither S nor Sdiff"),
            _ => (times.Sks(depthKm, distanceDeg), "No SKS"),
        };
        return arrival
            ?? throw new MohoException(
                $"{none} reaches {distanceDeg} deg from a depth of {depthKm} km in {earth.Name}."
            );
    }

    private static void Print(Arrival arrival, TextWriter output)
    {
        string time = CsvWriter.Number(arrival.TimeS, 3);
        string slowness = CsvWriter.Number(arrival.Slowness.SecondsPerDegree, 4);
        using CsvWriter csv = new(output, "phase", "time_s", "slowness_s_per_deg");
        csv.Row(arrival.Phase, time, slowness);
    }

    private enum Wave
    {
        P,
        S,
        Sks,
    }
}
