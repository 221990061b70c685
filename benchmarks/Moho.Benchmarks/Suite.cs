namespace Moho.Benchmarks;

internal static class Suite
{
    [Benchmark("all PYTHON", "Every figure of docs/performance.md, beside seispy, rf and PyTorch.")]
    public static void Run(string[] args)
    {
        foreach (
            Action<string[]> benchmark in new[]
            {
                ExchangeCheck.Run,
                SpeedBenchmark.Run,
                QualitySpeedBenchmark.Run,
                JobBenchmark.BesideSeispy,
                JobBenchmark.Stages,
                JobBenchmark.Scale,
            }
        )
        {
            benchmark([Workspace.Python(args)]);
            Console.WriteLine();
        }
    }
}
