using System.Reflection;
using Moho.Benchmarks;

List<(BenchmarkAttribute About, MethodInfo Method)> benchmarks = [];
foreach (MethodInfo method in typeof(BenchmarkAttribute).Assembly.GetTypes().SelectMany(type => type.GetMethods()))
{
    if (method.GetCustomAttribute<BenchmarkAttribute>() is { } about)
        benchmarks.Add((about, method));
}

string? name = args.FirstOrDefault();
MethodInfo? chosen = benchmarks.Find(benchmark => benchmark.About.Name == name).Method;
if (chosen is null)
{
    Console.Error.WriteLine("Benchmarks:");
    foreach (var (about, _) in benchmarks.OrderBy(benchmark => benchmark.About.Usage))
        Console.Error.WriteLine($"  {about.Usage, -28} {about.Summary}");
    return 2;
}

Action<string[]> run = chosen.CreateDelegate<Action<string[]>>();
run(args[1..]);
return 0;
