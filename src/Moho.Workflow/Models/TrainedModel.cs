namespace Moho.Workflow.Models;

/// <summary>
/// The result of a step that trains a network on the survey. The weights are in the folder of models.
/// </summary>
/// <param name="Checksum">Of what decides the network's output; null if none could be trained.</param>
/// <param name="Shortage">Why none could.</param>
internal sealed record TrainedModel(string? Checksum, string? Shortage);
