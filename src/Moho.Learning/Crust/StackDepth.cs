using Moho.Learning.Models;

namespace Moho.Learning.Crust;

/// <summary>How many of its repeated parts a <see cref="StackTransformer"/> has.</summary>
/// <param name="Blocks">Of the transformer.</param>
/// <param name="Refinements">Each <see cref="StepRefinement"/> reaches three times as far as the one before.</param>
internal sealed record StackDepth(int Blocks, int Refinements)
{
    public const string Section = "depth";

    public static StackDepth Deep { get; } = new(Blocks: 5, Refinements: 2);

    /// <summary>That of a model whose file states none.</summary>
    public static StackDepth Shallow { get; } = new(Blocks: 3, Refinements: 0);

    public static StackDepth Of(ModelFile file)
    {
        StackDepth depth = file.Find<StackDepth>(Section) ?? Shallow;
        if (depth != Deep && depth != Shallow)
            throw SafeTensors.Damaged(file.Source, "no network has its depth");
        return depth;
    }
}
