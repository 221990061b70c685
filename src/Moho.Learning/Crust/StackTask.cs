using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Stacking;
using static TorchSharp.torch;

namespace Moho.Learning.Crust;

/// <summary>
/// Training <see cref="StackTransformer"/> by likelihood: that of the Moho's cell, and that of the crust given the
/// cell.
/// </summary>
internal sealed class StackTask(StackTransformer network, CrustTrainingSet set, Device device) : TrainingTask
{
    /// <summary>
    /// The corrections' gradients are the larger and the noisier, and at full weight they slow the learning of where
    /// the Moho is.
    /// </summary>
    private const double CorrectionWeight = 0.5;

    /// <summary>The Moho counts as found if the likeliest cell has its PpPs to within this share.</summary>
    private const double Tolerance = 0.05;

    private const int ValidationBatch = 64;

    private readonly LabelledImage[] _validation = Array.ConvertAll(set.Validation, AsItIs);

    public override nn.Module Network => network;

    public override int ExampleCount => set.Training.Length;

    public override string Fingerprint => set.FingerprintFor(network);

    public override Tensor Loss(int[] batch, SeededRandom random)
    {
        LabelledImage[] images = Array.ConvertAll(batch, i => Augmented(set.Training[i], random));
        return Evaluate(images, random).Loss;
    }

    /// <summary>The score is the share of stations at which the Moho is found.</summary>
    public override (double Loss, double Score) Validate()
    {
        SeededRandom random = new(0);
        double totalLoss = 0;
        double found = 0;
        foreach (LabelledImage[] batch in _validation.Chunk(ValidationBatch))
        {
            using var scope = NewDisposeScope();
            var (loss, logProbabilities) = Evaluate(batch, random);
            totalLoss += loss.ToFloats()[0] * batch.Length;
            float[] likeliest = logProbabilities.argmax(1).ToFloats();
            for (int i = 0; i < batch.Length; i++)
            {
                double pppsS = network.Grid.Cells[(int)likeliest[i]].PpPsS;
                if (Math.Abs(pppsS / batch[i].Label.Observed.PpPs - 1) < Tolerance)
                    found++;
            }
        }

        return (totalLoss / _validation.Length, found / _validation.Length);
    }

    private static LabelledImage AsItIs(CrustExample example) =>
        new(StackImage.Of(PhaseStacks.Of(example.Selected, example.Truth.VpKmS)), CrustLabel.Of(example.Truth));

    private static LabelledImage Augmented(CrustExample example, SeededRandom random)
    {
        var (stacks, label) = StationAugmentation.Draw(example, random);
        return new(StackImage.Of(stacks), label);
    }

    private static int DrawCell(WeightedCell[] corners, SeededRandom random)
    {
        double left = random.Uniform();
        foreach (WeightedCell corner in corners)
        {
            left -= corner.Weight;
            if (left < 0)
                return corner.Cell;
        }

        return corners[0].Cell;
    }

    private static float[] TrueCorrections(CrustLabel label, DelayCell cell) =>
        [(float)(label.Uniform.Ps - cell.PsS), (float)(label.Uniform.PpPs - cell.PpPsS)];

    /// <summary>
    /// The Moho belongs, by chance, to one of the four cells around it. The likelihood of the cell is the mean over
    /// the four, and that of the corrections takes one.
    /// </summary>
    private (Tensor Loss, Tensor LogProbabilities) Evaluate(LabelledImage[] batch, SeededRandom random)
    {
        List<WeightedCell> corners = [];
        long[] drawnCells = new long[batch.Length];
        float[][] corrections = new float[batch.Length][];
        for (int i = 0; i < batch.Length; i++)
        {
            CrustLabel label = batch[i].Label;
            WeightedCell[] around = network.Grid.Around(label.Observed.Ps, label.Observed.PpPs);
            corners.AddRange(around);
            drawnCells[i] = DrawCell(around, random);
            corrections[i] = TrueCorrections(label, network.Grid.Cells[drawnCells[i]]);
        }

        Tensor cells = tensor(corners.Select(corner => (long)corner.Cell).ToArray(), device: device).view(-1, 4);
        Tensor weights = tensor(corners.Select(corner => (float)corner.Weight).ToArray(), device: device).view(-1, 4);

        StackFeatures features = network.forward(Array.ConvertAll(batch, example => example.Image).ToTensor(device));
        Tensor logProbabilities = network.Locate(features);
        DelayMixture mixture = network.Correct(features, tensor(drawnCells, device: device).unsqueeze(1));

        Tensor ofCell = (logProbabilities.gather(1, cells) * weights).sum(1);
        Tensor ofCorrections = mixture.LogDensity(corrections.ToTensor(device));
        return (-(ofCell + CorrectionWeight * ofCorrections).mean(), logProbabilities);
    }

    /// <summary>A <see cref="StackImage"/>, and what the network should find in it.</summary>
    private sealed record LabelledImage(float[] Image, CrustLabel Label);
}
