using System.CommandLine;
using System.CommandLine.Parsing;
using Moho.Experiments.Sets;
using Moho.Formats.Models;
using Moho.Seismology;
using Moho.Seismology.Earth;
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
        min: 5,
        max: 100
    );
    private readonly Option<double[]> _kappa = NumberOption.Range(
        "--kappa",
        $"Their Vp/Vs. The default is {Crusts.MinKappa},{Crusts.MaxKappa}.",
        min: 1.5,
        max: 2.3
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
        min: 0.01,
        max: 1e6
    );
    private readonly Option<double> _scattering = NumberOption.Create(
        "--scattering",
        "RATIO",
        "The median amplitude of scattered waves, relative to direct P.",
        Usual.Scattering,
        min: 0,
        max: 5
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
    private readonly Option<string[]> _realRecords = new("--harvest")
    {
        Description = "Real records, from which to take wavelets and noise. May be repeated.",
        HelpName = "INPUT",
    };
    private readonly Option<double> _realShare = Share(
        "--harvested",
        "With --harvest, the share of earthquakes with a real wavelet and of stations with real noise.",
        Usual.RealSignalChance
    );

    private Option[] CrustOptions => [_thickness, _kappa, _sediment, _dip, _anisotropy];
    private Option[] NoiseOptions => [_snr, _scattering, _faults, _stationFaults];

    public void AddTo(Command command)
    {
        Option[] options = [_model, .. CrustOptions, .. NoiseOptions, _clean, _realRecords, _realShare];
        foreach (Option option in options)
            command.Add(option);
        command.Validators.Add(result =>
        {
            RefuseTogether(result, _model, CrustOptions);
            RefuseTogether(result, _clean, NoiseOptions);
        });
    }

    /// <summary>Null where each station draws its own.</summary>
    public CrustTruth? Crust(ParseResult parsed) =>
        parsed.GetValue(_model) is { } model ? CrustTruth.Of(LayeredModelFile.Load(model)) : null;

    public StationPrior Prior(ParseResult parsed, MohoSettings settings, RunContext run)
    {
        RecordingConditions conditions = NoiseAndFaults(parsed) with
        {
            SignalLibrary = ReadLibrary(parsed.GetValue(_realRecords) ?? [], settings, run),
            RealSignalChance = parsed.GetValue(_realShare),
        };
        if (settings.Records.Phase == IncidentPhase.P)
            return new() { Crust = RandomCrusts(parsed), Conditions = conditions };

        // S is simulated in level layers, and is for the mantle: half of the stations get an asthenosphere.
        if (parsed.GetResult(_dip) is { Implicit: false } && parsed.GetValue(_dip) > 0)
            throw new UsageException($"S waves are simulated only in level layers. Leave out {_dip.Name}.");
        CrustPrior crusts = RandomCrusts(parsed) with { DipChance = 0, AsthenosphereChance = 0.5 };
        return new()
        {
            Crust = crusts,
            Conditions = conditions.ForS(),
            MinMagnitude = settings.Events.MinMagnitude,
        };
    }

    private CrustPrior RandomCrusts(ParseResult parsed)
    {
        var (minKm, maxKm) = parsed.GetRange(_thickness, Crusts.MinThicknessKm, Crusts.MaxThicknessKm);
        var (minKappa, maxKappa) = parsed.GetRange(_kappa, Crusts.MinKappa, Crusts.MaxKappa);
        return new()
        {
            MinThicknessKm = minKm,
            MaxThicknessKm = maxKm,
            MinKappa = minKappa,
            MaxKappa = maxKappa,
            SedimentChance = parsed.GetValue(_sediment),
            DipChance = parsed.GetValue(_dip),
            AnisotropyChance = parsed.GetValue(_anisotropy),
        };
    }

    private RecordingConditions NoiseAndFaults(ParseResult parsed)
    {
        if (parsed.GetValue(_clean))
            return RecordingConditions.Perfect;
        return new()
        {
            MedianSnr = parsed.GetValue(_snr),
            Scattering = parsed.GetValue(_scattering),
            FaultChance = parsed.GetValue(_faults),
            StationFaultChance = parsed.GetValue(_stationFaults),
        };
    }

    private static SignalLibrary ReadLibrary(string[] paths, MohoSettings settings, RunContext run)
    {
        const double MinSnr = SignalLibrary.MinWaveletSnr;
        const double MinNoiseS = SignalLibrary.MinNoiseS;
        if (paths.Length == 0)
            return SignalLibrary.Empty;

        SignalLibrary library = RealRecords.Read(paths, settings, run).SignalLibrary;
        if (library.Wavelets.Count == 0 && library.Noise.Count == 0)
        {
            throw new MohoException(
                $"{string.Join(", ", paths)}: there is nothing to harvest. "
                    + $"A wavelet needs an SNR of {MinSnr}, and noise {MinNoiseS} s of record well before P."
            );
        }

        if (library.Wavelets.Count == 0)
            run.Log.Warn($"No record has the SNR of {MinSnr} that a wavelet needs, so all sources are generated.");
        if (library.Noise.Count == 0)
            run.Log.Warn($"No record has {MinNoiseS} s of noise well before P, so all noise is generated.");
        return library;
    }

    private static void RefuseTogether(CommandResult result, Option option, Option[] overridden)
    {
        bool IsGiven(Option candidate) => result.GetResult(candidate) is { Implicit: false };
        Option? other = Array.Find(overridden, IsGiven);
        if (IsGiven(option) && other is not null)
            result.AddError($"{other.Name} has no effect with {option.Name}. Leave one of them out.");
    }

    private static Option<double> Share(string name, string description, double fallback) =>
        NumberOption.Create(name, "SHARE", description, fallback, min: 0, max: 1);
}
