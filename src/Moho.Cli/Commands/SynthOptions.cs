using System.CommandLine;
using Moho.Experiments.Sets;
using Moho.Formats.Models;
using Moho.Seismology;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Settings;

namespace Moho.Cli.Commands;

/// <summary>The options that say what is simulated: the crusts, and how they are recorded.</summary>
internal sealed class SynthOptions
{
    public static readonly string ModelHelp =
        $"A table of layers, a Raysum .mod file, or one of {string.Join(", ", BuiltInModels.Names)}.";

    private static readonly CrustPrior Crusts = new();
    private static readonly RecordingConditions Usual = new();

    private readonly Option<string> _model = new("--model")
    {
        Description = $"The same layers under every station, in place of random crusts. {ModelHelp}",
        HelpName = "MODEL",
    };
    private readonly Option<double[]> _thickness = NumberOption.Range(
        "--thickness",
        $"H of random crusts, in km. The default is {Crusts.MinThicknessKm},{Crusts.MaxThicknessKm}.",
        5,
        100
    );
    private readonly Option<double[]> _kappa = NumberOption.Range(
        "--kappa",
        $"Their Vp/Vs. The default is {Crusts.MinKappa},{Crusts.MaxKappa}.",
        1.5,
        2.3
    );
    private readonly Option<double> _sediment = Share(
        "--sediment",
        "The share of random crusts with sediment.",
        Crusts.SedimentChance
    );
    private readonly Option<double> _dip = Share("--dip", "The share with a dipping Moho.", Crusts.DipChance);
    private readonly Option<double> _anisotropy = Share(
        "--anisotropy",
        "The share with an anisotropic layer.",
        Crusts.AnisotropyChance
    );
    private readonly Option<double> _snr = NumberOption.Create(
        "--snr",
        "RATIO",
        "The median signal-to-noise ratio on the vertical, at magnitude 6.",
        Usual.MedianSnr,
        0.01,
        1e6
    );
    private readonly Option<double> _scattering = NumberOption.Create(
        "--scattering",
        "RATIO",
        "The median amplitude of scattered waves, relative to direct P.",
        Usual.Scattering,
        0,
        5
    );
    private readonly Option<double> _faults = Share(
        "--faults",
        "The share of records with a field fault, such as reversed horizontals or clipping.",
        Usual.FaultChance
    );
    private readonly Option<double> _stationFaults = Share(
        "--station-faults",
        "The share of stations whose sensor is turned, miswired or of the wrong gain in every record.",
        Usual.StationFaultChance
    );
    private readonly Option<bool> _clean = new("--clean")
    {
        Description = "No noise, scattering, faults or errors of timing.",
    };
    private readonly Option<string[]> _harvest = new("--harvest")
    {
        Description = "Real records, from which to take wavelets and noise. May be repeated.",
        HelpName = "INPUT",
    };
    private readonly Option<double> _harvested = Share(
        "--harvested",
        "With --harvest, the share of earthquakes with a real wavelet and of stations with real noise.",
        Usual.RealSignalChance
    );

    public SynthOptions(Command command)
    {
        Option[] ofPrior = [_thickness, _kappa, _sediment, _dip, _anisotropy],
            ofNoise = [_snr, _scattering, _faults, _stationFaults];
        foreach (Option option in (Option[])[_model, .. ofPrior, .. ofNoise, _clean, _harvest, _harvested])
            command.Add(option);
        command.Validators.Add(result =>
        {
            bool IsGiven(Option option) => result.GetResult(option) is { Implicit: false };
            foreach (var (option, excluded) in new (Option, Option[])[] { (_model, ofPrior), (_clean, ofNoise) })
            {
                if (IsGiven(option) && Array.Find(excluded, IsGiven) is { } other)
                    result.AddError($"{other.Name} has no effect with {option.Name}. Leave one of them out.");
            }
        });
    }

    /// <summary>Null where each station draws its own.</summary>
    public CrustTruth? Crust(ParseResult parsed) =>
        parsed.GetValue(_model) is { } model ? CrustTruth.Of(LayeredModelFile.Load(model)) : null;

    public StationPrior Prior(ParseResult parsed, MohoSettings settings, RunContext run)
    {
        var (minKm, maxKm) = parsed.GetRange(_thickness, Crusts.MinThicknessKm, Crusts.MaxThicknessKm);
        var (minKappa, maxKappa) = parsed.GetRange(_kappa, Crusts.MinKappa, Crusts.MaxKappa);
        RecordingConditions conditions = parsed.GetValue(_clean)
            ? RecordingConditions.Perfect
            : new()
            {
                MedianSnr = parsed.GetValue(_snr),
                Scattering = parsed.GetValue(_scattering),
                FaultChance = parsed.GetValue(_faults),
                StationFaultChance = parsed.GetValue(_stationFaults),
            };
        return new()
        {
            Crust = new()
            {
                MinThicknessKm = minKm,
                MaxThicknessKm = maxKm,
                MinKappa = minKappa,
                MaxKappa = maxKappa,
                SedimentChance = parsed.GetValue(_sediment),
                DipChance = parsed.GetValue(_dip),
                AnisotropyChance = parsed.GetValue(_anisotropy),
            },
            Conditions = conditions with
            {
                SignalLibrary = Harvested(parsed.GetValue(_harvest) ?? [], settings, run),
                RealSignalChance = parsed.GetValue(_harvested),
            },
        };
    }

    private static SignalLibrary Harvested(string[] paths, MohoSettings settings, RunContext run)
    {
        if (paths.Length == 0)
            return SignalLibrary.Empty;
        SignalLibrary harvest = RealRecords.Read(paths, settings, run).SignalLibrary;
        if (harvest is { Wavelets: [], Noise: [] })
        {
            throw new MohoException(
                $"{string.Join(", ", paths)}: there is nothing to harvest. A wavelet needs an SNR of {SignalLibrary.MinWaveletSnr}, and noise {SignalLibrary.MinNoiseS} s of record well before P."
            );
        }
        if (harvest.Wavelets.Count == 0)
        {
            run.Log.Warn(
                $"No record has the SNR of {SignalLibrary.MinWaveletSnr} that a wavelet needs, so all sources are generated."
            );
        }
        if (harvest.Noise.Count == 0)
        {
            run.Log.Warn(
                $"No record has {SignalLibrary.MinNoiseS} s of noise well before P, so all noise is generated."
            );
        }
        return harvest;
    }

    private static Option<double> Share(string name, string description, double fallback) =>
        NumberOption.Create(name, "SHARE", description, fallback, 0, 1);
}
