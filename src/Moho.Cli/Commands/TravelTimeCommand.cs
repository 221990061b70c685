using System.CommandLine;
using Moho.Formats.EarthModels;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Cli.Commands;

/// <summary><c>moho traveltime</c>: when the first P arrives, and how steeply.</summary>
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
        Command command = new("traveltime", "Print the first P wave's travel time and slowness as CSV.")
        {
            model,
            depth,
            distance,
        };
        command.SetAction(parsed =>
        {
            Arrival arrival = FirstP(parsed.GetRequiredValue(model), parsed.GetValue(depth), parsed.GetValue(distance));
            Print(arrival, common.Output);
        });
        return command;
    }

    private static Arrival FirstP(string model, double depthKm, double distanceDeg)
    {
        if (depthKm is not (>= 0 and <= Earthquake.MaxDepthKm))
            throw new UsageException($"--depth is in kilometres, from 0 to {Earthquake.MaxDepthKm}, not {depthKm}.");
        if (distanceDeg is not (>= 0 and <= 180))
            throw new UsageException($"--distance is in degrees, from 0 to 180, not {distanceDeg}.");
        EarthModel earth = EarthModelFile.Load(model);
        return new TravelTimes(earth).FirstP(depthKm, distanceDeg)
            ?? throw new MohoException(
                $"Neither P nor Pdiff reaches {distanceDeg} deg from a depth of {depthKm} km in {earth.Name}."
            );
    }

    private static void Print(Arrival arrival, TextWriter output)
    {
        string time = CsvWriter.Number(arrival.TimeS, 3);
        string slowness = CsvWriter.Number(arrival.Slowness.SecondsPerDegree, 4);
        using CsvWriter csv = new(output, "phase", "time_s", "slowness_s_per_deg");
        csv.Row(arrival.Phase, time, slowness);
    }
}
