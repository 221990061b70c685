using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Moho.Workflow.Pipeline;

namespace Moho.Cli;

/// <summary>Ends each command's help with examples of it.</summary>
internal sealed class HelpExamples(HelpAction help) : SynchronousCommandLineAction
{
    /// <summary>The first two are also those of <c>moho --help</c>.</summary>
    private static readonly string[] All =
    [
        "moho demo -o moho-demo",
        "moho run data -o survey",
        "moho run archive --events quakes.csv --stations network.xml -o survey --vp 6.5",
        "moho run archive -o survey --slurm --partition long --time 2:00:00 --mem 2G",
        "moho compute data -o survey --set deconvolution.gaussian=1",
        "moho compute old-rfs -o survey --dialect hk --labels choices.csv",
        .. StageList.Standard.All.Select(stage => stage.Command?.Example).OfType<string>(),
        "moho review survey",
        "moho export survey -o for-seispy --format seispy",
        "moho export survey -o virtual.h5 --format hdf5 --what virtual",
        "moho export survey -o stations.geojson --format geojson",
        "moho fetch --service earthscope --network XA --start 1997-04-01 --end 1999-07-01 -o data",
        "moho orient data -o azimuths.csv",
        "moho synth arrivals model.csv --back-azimuth 90 --slowness 0.06",
        "moho synth dispersion model.csv --periods 5,10,20,40 --spherical",
        "moho synth records -o simulated --stations 5 --events 40",
        "moho synth dataset -o training.h5 --count 20000",
        "moho train qc survey -o mine.safetensors",
        "moho train hk -o mine.safetensors",
        "moho train denoise survey -o mine.safetensors",
        "moho evaluate qc survey --model default --model mine.safetensors -o scores",
        "moho evaluate hk -o scores",
        "moho evaluate denoise -o scores",
        "moho sweep sweep.toml -o results",
        "moho status survey",
        "moho status survey --json",
        "moho init --preset symae",
        "moho info record.mseed",
        "moho traveltime --earth-model ak135 --depth 33 --distance 60",
        "moho completion bash",
    ];

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        HelpOption option = root.Options.OfType<HelpOption>().Single();
        option.Action = new HelpExamples((HelpAction)option.Action!);
    }

    /// <summary>As it is typed, such as <c>moho train qc</c>.</summary>
    public static string NameOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{NameOf(parent)} {command.Name}" : "moho";

    public static IEnumerable<string> Of(Command command) =>
        command is RootCommand
            ? All[..2]
            : All.Where(example => example.StartsWith(NameOf(command) + " ", StringComparison.Ordinal));

    public override int Invoke(ParseResult parseResult)
    {
        help.Invoke(parseResult);
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in Of(parseResult.CommandResult.Command))
            output.WriteLine($"  {example}");
        return ExitCode.Done;
    }
}
