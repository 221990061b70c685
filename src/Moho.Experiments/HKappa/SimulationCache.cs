using Moho.Learning.Crust;
using Moho.Learning.Models;
using Moho.Workflow;
using Moho.Workflow.Storage;

namespace Moho.Experiments.HKappa;

/// <summary>
/// Simulating stations costs as much as training on them, so they are kept in blocks. A block that is read is the same
/// as one that is made.
/// </summary>
/// <param name="folder">Null keeps nothing.</param>
/// <param name="identity">Of the seed and the signal library.</param>
internal sealed class SimulationCache(string? folder, string identity, RunContext run)
{
    private const int BlockSize = 250;

    /// <summary>Stations 0 to <paramref name="count"/> − 1 of a named series, less those that have no RF.</summary>
    public CrustExample[] Get(string series, int count, Func<int, CrustExample?> simulate)
    {
        List<CrustExample> examples = [];
        int[][] blocks = [.. Enumerable.Range(0, count).Chunk(BlockSize)];
        run.Log.Track($"Simulating {series} stations", blocks.Length, step =>
        {
            foreach (int[] indices in blocks)
            {
                examples.AddRange(StationBlock.Unpack(ReadOrSimulate(series, indices, simulate)));
                step();
            }
        });
        return [.. examples];
    }

    private ModelFile ReadOrSimulate(string series, int[] indices, Func<int, CrustExample?> simulate)
    {
        string name = $"{series}-{Fingerprint.Of(identity)[..8]}-{indices[0] + 1}-{indices[^1] + 1}";
        string? path = folder is null ? null : Path.Combine(folder, name + ModelFile.Extension);
        if (File.Exists(path))
            return ModelFile.Read(path, StationBlock.Task);

        ModelFile block = StationBlock.Pack([.. run.Map(indices, simulate).OfType<CrustExample>()]);

        // Another training may have written the same block in the meantime.
        if (path is not null && !File.Exists(path))
            block.Write(path);
        return block;
    }
}
