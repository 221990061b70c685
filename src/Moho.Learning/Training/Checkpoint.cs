using Moho.Learning.Models;
using Moho.Seismology;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Training;

/// <summary>The state of a training between two epochs. Resuming from it gives the weights of a run that was never interrupted.</summary>
/// <param name="identity">Of the task, recipe and seed.</param>
internal sealed class Checkpoint(string path, string identity, nn.Module network, OptimizerHelper optimiser)
{
    private const string Task = "resuming training",
        Current = "current.",
        Best = "best.",
        OptimiserState = "optimiser";

    public void Save(TrainingHistory history, Dictionary<string, StoredTensor> best)
    {
        using MemoryStream state = new();
        using BinaryWriter writer = new(state);
        optimiser.save_state_dict(writer);
        Dictionary<string, StoredTensor> tensors = new()
        {
            [OptimiserState] = new("U8", [state.Length], state.ToArray()),
        };
        foreach (var (name, tensor) in Weights.Capture(network))
            (tensors[Current + name], tensors[Best + name]) = (tensor, best[name]);
        new ModelFile(Task, tensors).With("identity", identity).With("history", history).Write(path);
    }

    /// <summary>Puts the network and the optimiser back as they were. Null if there is no checkpoint yet.</summary>
    public (TrainingHistory History, Dictionary<string, StoredTensor> Best)? Resume()
    {
        if (!File.Exists(path))
            return null;
        var file = ModelFile.Read(path, Task);
        if (file.Get<string>("identity") != identity)
        {
            throw new UsageException(
                $"{path} is the checkpoint of a training with other data, settings or seed. Repeat that command to resume it, or delete the file to start anew."
            );
        }

        Dictionary<string, StoredTensor> Under(string prefix) =>
            file
                .Weights.Where(w => w.Key.StartsWith(prefix, StringComparison.Ordinal))
                .ToDictionary(w => w.Key[prefix.Length..], w => w.Value);
        Weights.Restore(network, Under(Current), path);
        using BinaryReader reader = new(new MemoryStream(file.Weights[OptimiserState].Bytes));
        optimiser.load_state_dict(reader);
        return (file.Get<TrainingHistory>("history"), Under(Best));
    }
}
