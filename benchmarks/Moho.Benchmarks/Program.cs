using System.Reflection;
using Moho.Benchmarks;

var benchmarks = (
    from type in typeof(BenchmarkAttribute).Assembly.GetTypes()
    from method in type.GetMethods()
    let about = method.GetCustomAttribute<BenchmarkAttribute>()
    where about is not null
    orderby about.Usage
    select (About: about, Run: method.CreateDelegate<Action<string[]>>())
).ToList();

if (benchmarks.Find(benchmark => benchmark.About.Name == args.FirstOrDefault()).Run is not { } run)
{
    Console.Error.WriteLine("Benchmarks:");
    foreach (var (about, _) in benchmarks)
        Console.Error.WriteLine($"  {about.Usage, -28} {about.Summary}");
    return 2;
}

run(args[1..]);
return 0;
