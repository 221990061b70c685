using Moho.Learning.Models;
using Moho.Seismology;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Training;

/// <summary>How far a training has come: its epochs so far, and the weights after the best of them.</summary>
internal sealed record TrainingState(TrainingHistory History, Dictionary<string, StoredTensor> BestWeights);

/// <summary>
/// A file with the state of a training between two epochs. Resuming from it gives the weights of a run that was never
/// interrupted.
/// </summary>
/// <param name="identity">Of the task, recipe and seed.</param>
internal sealed class Checkpoint(string path, string identity, nn.Module network, OptimizerHelper optimiser)
{
    private const string Task = "resuming training";
    private const string CurrentPrefix = "current.";
    private const string BestPrefix = "best.";
    private const string OptimiserTensor = "optimiser";

    public void Save(TrainingState state)
    {
        Dictionary<string, StoredTensor> tensors = new() { [OptimiserTensor] = CaptureOptimiser() };
        foreach (var (name, tensor) in Weights.Capture(network))
        {
            tensors[CurrentPrefix + name] = tensor;
            tensors[BestPrefix + name] = state.BestWeights[name];
        }

        new ModelFile(Task, tensors).With("identity", identity).With("history", state.History).Write(path);
    }

    /// <summary>Puts the network and the optimiser back as they were. Null if there is no checkpoint yet.</summary>
    public TrainingState? Resume()
    {
        if (!File.Exists(path))
            return null;
        var file = ModelFile.Read(path, Task);
        if (file.Get<string>("identity") != identity)
        {
            throw new UsageException(
                $"{path} is the checkpoint of a training with other data, settings or seed. "
                    + "Repeat that command to resume it, or delete the file to start anew."
            );
        }

        Weights.Restore(network, TensorsUnder(CurrentPrefix, file), path);
        RestoreOptimiser(file.Weights[OptimiserTensor]);
        return new(file.Get<TrainingHistory>("history"), TensorsUnder(BestPrefix, file));
    }

    private StoredTensor CaptureOptimiser()
    {
        using MemoryStream bytes = new();
        using BinaryWriter writer = new(bytes);
        optimiser.save_state_dict(writer);
        return new("U8", [bytes.Length], bytes.ToArray());
    }

    private void RestoreOptimiser(StoredTensor state)
    {
        using BinaryReader reader = new(new MemoryStream(state.Bytes));
        optimiser.load_state_dict(reader);
    }

    /// <summary>The tensors whose names begin with the prefix, under the rest of their names.</summary>
    private static Dictionary<string, StoredTensor> TensorsUnder(string prefix, ModelFile file) =>
        file
            .Weights.Where(weight => weight.Key.StartsWith(prefix, StringComparison.Ordinal))
            .ToDictionary(weight => weight.Key[prefix.Length..], weight => weight.Value);
}
