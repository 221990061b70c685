using System.CommandLine;
using Moho.Formats.Models;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;
using Moho.Workflow;

namespace Moho.Cli.Commands;

/// <summary><c>moho synth arrivals</c>: the rays through a layered model, as a table.</summary>
internal sealed class SynthArrivalsCommand(CommonOptions common)
{
    private static readonly string[] Columns =
    [
        "back_azimuth_deg",
        "slowness_s_per_km",
        "path",
        "delay_s",
        "up",
        "north",
        "east",
    ];
    private static readonly string[] ImaginaryColumns = ["up_imaginary", "north_imaginary", "east_imaginary"];

    private readonly Argument<string> _model = new("MODEL") { Description = SynthOptions.ModelHelp };
    private readonly Option<double[]> _backAzimuths = NumberOption.List(
        "--back-azimuth",
        "DEG",
        "The direction to the source. Several may stand between commas.",
        min: -360,
        max: 360
    );
    private readonly Option<double[]> _slownesses = NumberOption.List(
        "--slowness",
        "S_PER_KM",
        "The wave's horizontal slowness in the half-space. Several may stand between commas.",
        min: 0,
        max: 1
    );
    private readonly Option<Multiples> _multiples = new("--multiples")
    {
        Description = "Rays that go down once from the surface: none, those of Raysum (main), or all.",
        HelpName = "none|main|all",
        DefaultValueFactory = _ => Multiples.Main,
    };
    private readonly Option<bool> _phaseShifts = new("--phase-shifts")
    {
        Description =
            "Keep the complex coefficients beyond a critical angle, where Raysum takes real parts, "
            + "and add columns for the imaginary displacement.",
    };

    private readonly Option<IncidentPhase> _phase = new("--phase")
    {
        Description =
            "The incident wave. For S it is SV, and the displacements are for an amplitude of 1 in the half-space.",
        HelpName = "P|S",
    };

    public static Command Create(CommonOptions common) => new SynthArrivalsCommand(common).Build();

    private Command Build()
    {
        _backAzimuths.Required = true;
        _slownesses.Required = true;
        Command command = new(
            "arrivals",
            "Print each ray's delay and displacement as CSV, relative to direct P's time and upward amplitude."
        )
        {
            _model,
            _backAzimuths,
            _slownesses,
            _multiples,
            _phaseShifts,
            _phase,
        };
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        LayeredModel model = LayeredModelFile.Load(parsed.GetRequiredValue(_model));
        Multiples multiples = parsed.GetValue(_multiples);
        bool keepsPhaseShifts = parsed.GetValue(_phaseShifts);
        IncidentPhase phase = parsed.GetValue(_phase);
        List<TracedWave> waves = [];
        foreach (double backAzimuth in parsed.GetRequiredValue(_backAzimuths))
        {
            foreach (double slowness in parsed.GetRequiredValue(_slownesses))
            {
                Ray ray = new(DistanceDeg: 0, backAzimuth, new Slowness(slowness));
                var arrivals =
                    phase == IncidentPhase.P
                        ? RayTracer.Arrivals(model, ray, multiples, keepsPhaseShifts)
                        : RayTracer.ArrivalsOfS(model, ray, multiples, keepsPhaseShifts);
                waves.Add(new(backAzimuth, slowness, arrivals));
            }
        }

        ReportMissingRays(waves, model, phase, common.Context(parsed).Log);
        Print(waves, keepsPhaseShifts);
    }

    /// <summary>Warns of each wave that has no rays, and fails if none has any.</summary>
    private static void ReportMissingRays(List<TracedWave> waves, LayeredModel model, IncidentPhase phase, IRunLog log)
    {
        List<TracedWave> missing = waves.FindAll(wave => wave.Arrivals.Count == 0);
        foreach (TracedWave wave in missing)
        {
            log.Warn(
                $"Direct {phase} cannot reach the surface from {wave.BackAzimuthDeg} deg at {wave.SecondsPerKm} s/km."
            );
        }
        if (missing.Count == waves.Count)
        {
            double maxSlowness = 1 / model.Layers.Max(layer => phase == IncidentPhase.P ? layer.Vp : layer.Vs);
            throw new MohoException(
                "No ray exists. Slowness is in s/km: teleseismic P has 0.04 to 0.08 and S 0.08 to 0.13, "
                    + $"and none above {maxSlowness:0.###} passes through this model."
            );
        }
    }

    private void Print(List<TracedWave> waves, bool withImaginary)
    {
        string[] header = withImaginary ? [.. Columns, .. ImaginaryColumns] : Columns;
        using CsvWriter csv = new(common.Output, header);
        foreach (TracedWave wave in waves)
        {
            foreach (RayArrival arrival in wave.Arrivals)
            {
                string[] imaginary = withImaginary ? Cells(arrival.Displacement.Imaginary) : [];
                csv.Row([
                    $"{wave.BackAzimuthDeg}",
                    $"{wave.SecondsPerKm}",
                    $"{arrival.Path}",
                    CsvWriter.Number(arrival.DelayS, 4),
                    .. Cells(arrival.Displacement.Real),
                    .. imaginary,
                ]);
            }
        }
    }

    private static string[] Cells(Direction motion) =>
        [CsvWriter.Number(motion.Up, 6), CsvWriter.Number(motion.North, 6), CsvWriter.Number(motion.East, 6)];

    /// <summary>One incident plane wave, and the rays that it gives.</summary>
    private sealed record TracedWave(double BackAzimuthDeg, double SecondsPerKm, IReadOnlyList<RayArrival> Arrivals);
}
