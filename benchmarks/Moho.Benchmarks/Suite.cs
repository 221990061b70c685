namespace Moho.Benchmarks;

/// <summary>The benchmarks of speed, one after another.</summary>
internal static class Suite
{
    private static readonly Action<string[]>[] Benchmarks =
    [
        ExchangeCheck.Run,
        SpeedBenchmark.Run,
        QualitySpeedBenchmark.Run,
        JobBenchmark.BesideSeispy,
        JobBenchmark.Stages,
        JobBenchmark.Scale,
    ];

    [Benchmark(
        "all PYTHON",
        "The figures of docs/performance.md for simulated records, beside seispy, rf and PyTorch."
    )]
    public static void Run(string[] args)
    {
        foreach (Action<string[]> benchmark in Benchmarks)
        {
            benchmark([Workspace.Python(args)]);
            Console.WriteLine();
        }
    }
}
