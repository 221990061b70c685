using System.CommandLine;
using Moho.Formats.Models;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Dispersion;
using Moho.Seismology.Synthetics;
using Moho.Workflow;

namespace Moho.Cli.Commands;

/// <summary><c>moho synth dispersion</c>: the surface waves of a layered model, as a table.</summary>
internal sealed class SynthDispersionCommand(CommonOptions common)
{
    private readonly Argument<string> _model = new("MODEL") { Description = SynthOptions.ModelHelp };
    private readonly Option<double[]> _periods = NumberOption.List(
        "--periods",
        "SECONDS",
        "The periods, between commas.",
        min: 0.01,
        max: 1000
    );
    private readonly Option<bool> _spherical = new("--spherical")
    {
        Description = "Take the layers as shells of a round Earth.",
    };
    private readonly Option<double> _water = NumberOption.Create(
        "--water",
        "KM",
        "The depth of the sea above the first layer.",
        fallback: 0.0,
        min: 0,
        max: 11
    );

    public static Command Create(CommonOptions common) => new SynthDispersionCommand(common).Build();

    private Command Build()
    {
        _periods.Required = true;
        Command command = new(
            "dispersion",
            "Print the phase and group velocities of fundamental-mode Rayleigh and Love waves as CSV."
        )
        {
            _model,
            _periods,
            _spherical,
            _water,
        };
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        IRunLog log = common.Context(parsed).Log;
        LayeredModel model = new(LayeredModelFile.Load(parsed.GetRequiredValue(_model)).Layers)
        {
            WaterDepthKm = parsed.GetValue(_water),
        };
        if (!model.IsFlat || !model.IsIsotropic)
        {
            log.Warn(
                "Dispersion is computed for level, isotropic layers, so the model's dip and anisotropy are left out."
            );
        }

        double[] periodsS = parsed.GetRequiredValue(_periods);
        double[][] curves =
        [
            .. DispersionKinds.All.Select(kind =>
                DispersionCurve.Of(model, kind, periodsS, parsed.GetValue(_spherical))
            ),
        ];
        foreach (var (kind, curve) in DispersionKinds.All.Zip(curves).Where(each => !each.First.IsGroup()))
        {
            if (curve.Count(double.IsNaN) is > 0 and var missing)
            {
                log.Warn(
                    $"The model traps no {kind.Wave()} wave at {Names.Count(missing, "period")}: "
                        + "it would outrun S in the half-space."
                );
            }
        }

        using CsvWriter csv = new(common.Output, ["period_s", .. DispersionKinds.All.Select(kind => kind.Column())]);
        foreach (var (i, periodS) in periodsS.Index())
        {
            csv.Row([
                $"{periodS}",
                .. curves.Select(curve => CsvWriter.Number(double.IsNaN(curve[i]) ? null : curve[i], 5)),
            ]);
        }
    }
}
