using System.CommandLine;
using Moho.Formats.Models;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;
using Moho.Workflow;

namespace Moho.Cli.Commands;

internal static class SynthArrivalsCommand
{
    public static Command Create(CommonOptions common)
    {
        Argument<string> model = new("MODEL") { Description = SynthOptions.ModelHelp };
        Option<double[]> backAzimuths = NumberOption.List(
            "--back-azimuth",
            "DEG",
            "The direction to the source. Several may stand between commas.",
            -360,
            360
        );
        Option<double[]> slownesses = NumberOption.List(
            "--slowness",
            "S_PER_KM",
            "P's horizontal slowness in the half-space. Several may stand between commas.",
            0,
            1
        );
        backAzimuths.Required = slownesses.Required = true;
        Option<Multiples> multiples = new("--multiples")
        {
            Description = "Rays that go down once from the surface: none, those of Raysum (main), or all.",
            HelpName = "none|main|all",
            DefaultValueFactory = _ => Multiples.Main,
        };
        Option<bool> phaseShifts = new("--phase-shifts")
        {
            Description =
                "Keep the complex coefficients beyond a critical angle, where Raysum takes real parts, and add columns for the imaginary displacement.",
        };
        Command command = new(
            "arrivals",
            "Print each ray's delay and displacement as CSV, relative to direct P's time and upward amplitude."
        )
        {
            model,
            backAzimuths,
            slownesses,
            multiples,
            phaseShifts,
        };
        command.SetAction(parsed =>
        {
            LayeredModel layers = LayeredModelFile.Load(parsed.GetRequiredValue(model));
            bool shifts = parsed.GetValue(phaseShifts);
            var traces = (
                from backAzimuth in parsed.GetRequiredValue(backAzimuths)
                from slowness in parsed.GetRequiredValue(slownesses)
                select (
                    BackAzimuth: backAzimuth,
                    Slowness: slowness,
                    Rays: RayTracer.Arrivals(
                        layers,
                        new(0, backAzimuth, new(slowness)),
                        parsed.GetValue(multiples),
                        shifts
                    )
                )
            ).ToList();

            IRunLog log = common.Context(parsed).Log;
            foreach (var (backAzimuth, slowness, _) in traces.Where(trace => trace.Rays.Count == 0))
                log.Warn($"Direct P cannot reach the surface from {backAzimuth} deg at {slowness} s/km.");
            if (traces.TrueForAll(trace => trace.Rays.Count == 0))
            {
                throw new MohoException(
                    $"No ray exists. Slowness is in s/km: teleseismic P has 0.04 to 0.08, and none above {1 / layers.Layers.Max(layer => layer.Vp):0.###} passes through this model."
                );
            }

            string[] extra = shifts ? ["up_imaginary", "north_imaginary", "east_imaginary"] : [];
            using CsvWriter csv = new(
                common.Output,
                ["back_azimuth_deg", "slowness_s_per_km", "path", "delay_s", "up", "north", "east", .. extra]
            );
            foreach (var (backAzimuth, slowness, rays) in traces)
            {
                foreach (var (path, delayS, _, displacement) in rays)
                {
                    csv.Row([
                        $"{backAzimuth}",
                        $"{slowness}",
                        $"{path}",
                        CsvWriter.Number(delayS, 4),
                        .. Cells(displacement.Real),
                        .. shifts ? Cells(displacement.Imaginary) : [],
                    ]);
                }
            }
        });
        return command;
    }

    private static string[] Cells(Direction motion) =>
        [CsvWriter.Number(motion.Up, 6), CsvWriter.Number(motion.North, 6), CsvWriter.Number(motion.East, 6)];
}
