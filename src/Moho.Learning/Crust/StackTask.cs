using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Stacking;
using static TorchSharp.torch;

namespace Moho.Learning.Crust;

/// <summary>Training <see cref="StackTransformer"/> by likelihood: that of the Moho's cell, and that of the crust given the cell.</summary>
internal sealed class StackTask(StackTransformer network, CrustTrainingSet set, Device device) : TrainingTask
{
    private readonly (float[] Image, CrustLabel Label)[] _validation = Array.ConvertAll(set.Validation, example =>
        (StackImage.Of(PhaseStacks.Of(example.Selected, example.Truth.VpKmS)), CrustLabel.Of(example.Truth))
    );

    public override nn.Module Network => network;

    public override int ExampleCount => set.Training.Length;

    public override string Fingerprint => set.FingerprintFor(network);

    public override Tensor Loss(int[] batch, SeededRandom random) =>
        Evaluate(
            [
                .. batch
                    .Select(i => StationViews.Draw(set.Training[i], random))
                    .Select(view => (StackImage.Of(view.Stacks), view.Label)),
            ],
            random
        ).Loss;

    /// <summary>The score is the share of stations at which the likeliest cell has the Moho's PpPs to within 5 %.</summary>
    public override (double Loss, double Score) Validate()
    {
        SeededRandom random = new(0);
        double loss = 0,
            found = 0;
        foreach (var batch in _validation.Chunk(64))
        {
            using var scope = NewDisposeScope();
            var (mean, located) = Evaluate(batch, random);
            loss += mean.ToFloats()[0] * batch.Length;
            found += located
                .argmax(1)
                .ToFloats()
                .Zip(batch)
                .Count(pair =>
                    Math.Abs(
                        DelayGrid.Cells[(int)pair.First].PpPs * DelayGrid.StepS / pair.Second.Label.Observed.PpPs - 1
                    ) < 0.05
                );
        }

        return (loss / _validation.Length, found / _validation.Length);
    }

    private (Tensor Loss, Tensor Located) Evaluate((float[] Image, CrustLabel Label)[] batch, SeededRandom random)
    {
        // The Moho belongs to one of the four cells around it, by chance. The first term is the mean over the four, and the second takes one.
        var corners = Array.ConvertAll(batch, example =>
            DelayGrid.Around(example.Label.Observed.Ps, example.Label.Observed.PpPs)
        );
        int[] drawn = Array.ConvertAll(corners, four =>
        {
            double left = random.Uniform();
            return four.FirstOrDefault(corner => (left -= corner.Weight) < 0, four[0]).Cell;
        });
        float[][] corrections =
        [
            .. batch.Zip(drawn, (example, cell) =>
                new[]
                {
                    (float)(example.Label.Uniform.Ps - DelayGrid.Cells[cell].Ps * DelayGrid.StepS),
                    (float)(example.Label.Uniform.PpPs - DelayGrid.Cells[cell].PpPs * DelayGrid.StepS),
                }
            ),
        ];
        Tensor cells = tensor(
                corners.SelectMany(four => four, (_, corner) => (long)corner.Cell).ToArray(),
                device: device
            )
            .view(-1, 4);
        Tensor weights = tensor(
                corners.SelectMany(four => four, (_, corner) => (float)corner.Weight).ToArray(),
                device: device
            )
            .view(-1, 4);

        StackFeatures features = network.forward(Array.ConvertAll(batch, example => example.Image).ToTensor(device));
        Tensor located = network.Locate(features);
        DelayMixture mixture = network.Correct(
            features,
            tensor(Array.ConvertAll(drawn, cell => (long)cell), device: device).unsqueeze(1)
        );

        // The corrections' gradients are the larger and the noisier, and at full weight they slow the learning of where the Moho is.
        return (
            -(
                (located.gather(1, cells) * weights).sum(1) + 0.5 * mixture.LogDensity(corrections.ToTensor(device))
            ).mean(),
            located
        );
    }
}
