using System.CommandLine;

namespace Moho.Cli.Commands;

/// <summary><c>moho synth</c>: the simulator's commands.</summary>
internal static class SynthCommand
{
    public static Command Create(CommonOptions common) =>
        new("synth", "Simulate rays, dispersion, records or training sets.")
        {
            SynthArrivalsCommand.Create(common),
            SynthDispersionCommand.Create(common),
            SynthRecordsCommand.Create(common),
            SynthDatasetCommand.Create(common),
        };
}
