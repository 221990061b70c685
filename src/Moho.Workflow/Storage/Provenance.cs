namespace Moho.Workflow.Storage;

/// <summary>All that a result was made from. It is stored with the result, and is its key.</summary>
/// <param name="Inputs">The digest of each result that the step follows, by that step's name.</param>
internal sealed record Provenance(Procedure Procedure, IReadOnlyDictionary<string, string> Inputs)
{
    /// <summary>No step has this name.</summary>
    private const string Outside = "(outside)";

    /// <param name="digest">Of what came from outside the survey; null if nothing did.</param>
    public Provenance WithOutsideInput(string? digest) =>
        digest is null ? this : this with { Inputs = new Dictionary<string, string>(Inputs) { [Outside] = digest } };

    public bool IsSameAs(Provenance other) =>
        Procedure.Digest == other.Procedure.Digest
        && Inputs.Count == other.Inputs.Count
        && Inputs.All(input => other.Inputs.GetValueOrDefault(input.Key) == input.Value);
}
