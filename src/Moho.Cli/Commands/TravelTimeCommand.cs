using System.CommandLine;
using Moho.Formats.EarthModels;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Cli.Commands;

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
            var (km, degrees) = (parsed.GetValue(depth), parsed.GetValue(distance));
            if (km is not (>= 0 and <= Earthquake.MaxDepthKm))
                throw new UsageException($"--depth is in kilometres, from 0 to {Earthquake.MaxDepthKm}, not {km}.");
            if (degrees is not (>= 0 and <= 180))
                throw new UsageException($"--distance is in degrees, from 0 to 180, not {degrees}.");
            EarthModel earth = EarthModelFile.Load(parsed.GetRequiredValue(model));
            Arrival arrival = new TravelTimes(earth).FirstP(km, degrees)
                ?? throw new MohoException(
                    $"Neither P nor Pdiff reaches {degrees} deg from a depth of {km} km in {earth.Name}."
                );

            using CsvWriter csv = new(common.Output, "phase", "time_s", "slowness_s_per_deg");
            csv.Row(
                arrival.Phase,
                CsvWriter.Number(arrival.TimeS, 3),
                CsvWriter.Number(arrival.Slowness.SecondsPerDegree, 4)
            );
        });
        return command;
    }
}
