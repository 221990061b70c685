using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Stacking;
using TorchSharp;
using static TorchSharp.torch;

namespace Moho.Learning.Denoising.Published;

/// <summary>One component of one bin: the paper's datapoint, with four fifths of its RFs for training and the rest for early stopping.</summary>
internal sealed record Datapoint(RfComponent Component, float[][] Training, float[][] Validation);

/// <summary>Trains the radial's and the transverse's networks apart, each on the bins of all stations together.</summary>
internal static class PublishedTraining
{
    public const string ComponentsSection = "components";

    /// <summary>With fewer bins than this there is nothing to tell coherent from nuisance by.</summary>
    public const int MinBins = 20;

    private const double ValidationShare = 0.2;

    /// <summary>Of a station's bins that have at least two RFs.</summary>
    public static IEnumerable<Datapoint> Datapoints(IReadOnlyList<BinGather> bins, SeededRandom random)
    {
        NormalisedRfs station = new(bins);
        return from component in Enum.GetValues<RfComponent>()
            from bin in bins
            let rows = random.Shuffled(station.Rows(bin, component))
            where rows.Length > 1
            let held = (int)(ValidationShare * rows.Length + random.Uniform())
            select new Datapoint(component, rows[held..], rows[..held]);
    }

    /// <summary>Those with enough bins to train on.</summary>
    public static RfComponent[] Trainable(IEnumerable<Datapoint> datapoints) =>
        [
            .. datapoints
                .GroupBy(point => point.Component)
                .Where(points => points.Count() >= MinBins && points.Any(point => point.Validation.Length > 0))
                .Select(points => points.Key)
                .Order(),
        ];

    public static ModelFile Train(
        IReadOnlyList<Datapoint> datapoints,
        DenoiserArchitecture architecture,
        Recipe recipe,
        TrainingRun run
    )
    {
        Device device = TorchRuntime.Start(run.Device, run.Threads);
        using PublishedPair pair = Initialisation
            .Build(() => new PublishedPair(architecture), recipe.Initialiser, run.Seed)
            .to(device);
        RfComponent[] components = Trainable(datapoints);
        var histories = components.ToDictionary(
            component => component,
            component =>
                Trainer.Fit(
                    new Reconstruction(
                        pair[component],
                        [.. datapoints.Where(point => point.Component == component)],
                        device
                    ),
                    recipe,
                    run
                )
        );
        return Denoiser
            .Describe(architecture, Weights.Capture(pair))
            .With(ComponentsSection, components)
            .With("recipe", new { Training = recipe, run.Seed })
            .With("histories", histories);
    }

    /// <summary>Equation 8, as a mean. A validation RF is decoded from its own nuisance code and the coherent code of its bin's training RFs.</summary>
    private sealed class Reconstruction(PublishedNetwork network, Datapoint[] bins, Device device) : TrainingTask
    {
        /// <summary>A larger bin gives a new draw of so many at each step, which bounds the step's memory.</summary>
        private const int MostRfs = 32;

        public override nn.Module Network => network;

        public override int ExampleCount => bins.Length;

        public override string Fingerprint =>
            Convert.ToHexStringLower(
                SHA256.HashData(MemoryMarshal.AsBytes<float>([.. bins.SelectMany(bin => bin.Training[0])]))
            );

        public override Tensor Loss(int[] batch, SeededRandom random)
        {
            float[][][] drawn = Array.ConvertAll(batch, i => random.Shuffled(bins[i].Training).Take(MostRfs).ToArray());
            return Error(drawn, drawn);
        }

        public override (double Loss, double Score) Validate()
        {
            double loss = bins.Where(bin => bin.Validation.Length > 0)
                .Average(bin =>
                {
                    using var scope = NewDisposeScope();
                    return Error([bin.Training], [bin.Validation]).ToFloats()[0];
                });
            return (loss, -loss);
        }

        private Tensor Error(float[][][] coherent, float[][][] reconstructed)
        {
            Tensor Rows(float[][][] sets) => sets.SelectMany(rows => rows).ToArray().ToTensor(device);
            Tensor codes = network.Coherent(Rows(coherent), [.. coherent.Select(rows => (long)rows.Length)]),
                rfs = Rows(reconstructed);
            Tensor binOf = tensor(
                reconstructed.SelectMany((rows, bin) => rows.Select(_ => (long)bin)).ToArray(),
                device: device
            );
            return (network.Decode(codes.index_select(0, binOf), network.Nuisance(rfs)) - rfs).square().mean();
        }
    }
}
