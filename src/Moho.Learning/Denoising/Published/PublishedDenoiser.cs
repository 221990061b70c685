using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using TorchSharp;
using static TorchSharp.torch;
using TensorPrimitives = System.Numerics.Tensors.TensorPrimitives;

namespace Moho.Learning.Denoising.Published;

/// <summary>
/// Makes virtual RFs with the published network. Each bin's coherent code is decoded with one nuisance code (equation
/// 17), and the mean of the results, which holds that RF's noise, is subtracted (equation 18).
/// </summary>
/// <remarks>
/// Two steps are ours. Dropout does not keep all of the crust out of the nuisance code, so with one such code for all
/// bins the variation between them comes out too small: it is scaled by the gain that best predicts RFs that are left
/// out of their bins. And the mean of the station's stacks is added, so that the result is an ordinary RF.
/// </remarks>
internal sealed class PublishedDenoiser(ModelFile file, DenoiserArchitecture architecture, ComputeDevice device)
    : Denoiser(file)
{
    /// <summary>With fewer bins of two or more RFs, the gain would be mostly chance, and is 1.</summary>
    private const int MinBinsForGain = 10;

    /// <summary>A survey of radials alone leaves the transverse network untrained.</summary>
    private readonly RfComponent[] _trained = file.Get<RfComponent[]>(PublishedTraining.ComponentsSection);

    private readonly Lock _building = new();
    private PublishedPair? _networks;

    /// <summary>If false, the variation keeps the size that the decoder gives it, as in the paper.</summary>
    public bool ScalesVariation { get; init; } = true;

    /// <summary>The same model, for measuring what the gain does.</summary>
    public PublishedDenoiser Unscaled() => new(File, architecture, device) { ScalesVariation = false };

    public override void Dispose() => _networks?.Dispose();

    /// <summary>
    /// The linear stacks of the RFs as the network is given them, in the units of its output. They show how much is
    /// gained by scaling down noisy RFs, with no network at all.
    /// </summary>
    public List<BinnedRf> InputStacks(IReadOnlyList<BinGather> bins)
    {
        NormalisedRfs station = new(bins, PublishedDesign.Of(architecture));
        Waveform? StackOf(BinGather bin, RfComponent component)
        {
            float[][] rows = station.Rows(bin, component);
            return rows.Length == 0 ? null : station.Restore(Mean(rows), bin);
        }

        BinnedRf Stack(BinGather bin) =>
            bin.As(BinKind.LinearStack, StackOf(bin, RfComponent.Radial)!, StackOf(bin, RfComponent.Transverse));
        return [.. bins.Select(Stack)];
    }

    protected override IEnumerable<VirtualTrace> Traces(
        IReadOnlyList<BinGather> bins,
        IReadOnlyList<ReceiverFunction> nuisances
    )
    {
        NormalisedRfs station = new(bins, PublishedDesign.Of(architecture));
        foreach (RfComponent component in _trained)
        {
            BinGather[] present = [.. bins.Where(bin => bin.Traces(component).Length > 0)];
            if (present.Length == 0)
                continue;
            float[][][] rfs = Array.ConvertAll(present, bin => station.Rows(bin, component));
            float[][] nuisanceRfs = [.. nuisances.Select(rf => station.NuisanceRow(rf, component))];
            foreach (var (nuisance, rows) in VirtualRows(component, rfs, nuisanceRfs).Index())
            {
                foreach (var (bin, row) in present.Zip(rows))
                    yield return new(nuisance, bin.Bin, component, station.Restore(row, bin));
            }
        }
    }

    private static float[] Mean(float[][] rows)
    {
        float[] mean = new float[rows[0].Length];
        foreach (float[] row in rows)
            TensorPrimitives.MultiplyAdd(row, 1f / rows.Length, mean, mean);
        return mean;
    }

    private static float[][] Rows(Tensor matrix) => [.. matrix.ToFloats().Chunk((int)matrix.shape[1])];

    /// <summary>Each RF is predicted from the coherent code of the other RFs of its bin.</summary>
    /// <param name="codes">By bin, the coherent encoder's code of each RF.</param>
    private static double Gain(PublishedNetwork network, Tensor[] codes, float[][][] rfs, Tensor nuisanceCode)
    {
        if (rfs.Count(bin => bin.Length > 1) < MinBinsForGain)
            return 1;
        VariationFit fit = new(rfs[0][0].Length);
        foreach (var (own, observed) in codes.Zip(rfs).Where(bin => bin.Second.Length > 1))
        {
            using var scope = NewDisposeScope();
            Tensor ofOthers = (own.sum(0, keepdim: true) - own) / (observed.Length - 1);
            float[][] predicted = Rows(network.Decode(ofOthers, nuisanceCode.expand(observed.Length, -1)));
            for (int i = 0; i < observed.Length; i++)
                fit.Add(predicted[i], observed[i]);
        }

        return fit.Gain;
    }

    /// <summary>Loads libtorch and builds the networks when they are first needed.</summary>
    private (PublishedPair Networks, Device Device) Start()
    {
        Device target = TorchRuntime.Start(device, 1);
        lock (_building)
        {
            if (_networks is null)
            {
                PublishedPair networks = Initialisation.Build(
                    () => new PublishedPair(architecture),
                    Initialiser.Torch,
                    0
                );
                Weights.Restore(networks, File.Weights, File.Source);
                networks.eval();
                _networks = networks.to(target);
            }

            return (_networks, target);
        }
    }

    /// <summary>By nuisance RF, then bin.</summary>
    /// <param name="rfs">By bin, then RF.</param>
    private List<float[][]> VirtualRows(RfComponent component, float[][][] rfs, float[][] nuisanceRfs)
    {
        var (pair, target) = Start();
        PublishedNetwork network = pair[component];
        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        Tensor CodesOf(float[][] bin)
        {
            using var inner = NewDisposeScope();
            return network.CoherentOfEach(bin.ToTensor(target)).MoveToOuterDisposeScope();
        }

        Tensor[] codes = Array.ConvertAll(rfs, CodesOf);
        Tensor binCodes = stack(codes.Select(bin => bin.mean([0])));
        float[] stationMean = Mean(Array.ConvertAll(rfs, Mean));

        List<float[][]> sets = [];
        foreach (Tensor nuisanceCode in network.Nuisance(nuisanceRfs.ToTensor(target)).split(1))
        {
            double gain = ScalesVariation ? Gain(network, codes, rfs, nuisanceCode) : 1;
            Tensor decoded = network.Decode(binCodes, nuisanceCode.expand(rfs.Length, -1));
            float[][] rows = Rows(decoded - decoded.mean([0], keepdim: true));
            foreach (float[] row in rows)
                TensorPrimitives.MultiplyAdd(row, (float)gain, stationMean, row);
            sets.Add(rows);
        }

        return sets;
    }
}
