using System.Numerics.Tensors;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Joining;

/// <summary>
/// H and κ under each station from its own RFs and those of its neighbours. <c>docs/crust.md</c> has the method.
/// </summary>
internal static class ArrayEstimate
{
    public const string Method = "hk-array";

    /// <summary>Fewer cannot tell a field's mean, spread and length from chance.</summary>
    private const int LeastStations = 4;

    /// <summary>So many stations at one point are stations whose headers have no position.</summary>
    private const int Unplaced = 3;

    /// <summary>The score that a field needs. Fitting five numbers to unrelated stations gains about half of it.</summary>
    private const double LeastScore = 4;

    /// <summary>Neighbours whose H differ by more than this, as a standard deviation, are unrelated.</summary>
    private const double UnrelatedKm = 7;

    /// <summary>The nearest stations, whose earthquakes count as a station's own when errors are shared.</summary>
    private const int Neighbourhood = 8;

    /// <summary>With fewer in its neighbourhood, a station keeps its own answer.</summary>
    private const int LeastEarthquakes = 3;

    /// <summary>That one earthquake misleads a whole array. It falls with the square of their number.</summary>
    private const double MisledByOne = 0.6;

    /// <summary>That a station's crust has nothing to do with the array's, before its RFs are seen.</summary>
    private const double StrangerChance = 0.005;

    // No number of stations removes this part of a station's own error of κ, since the layers that mislead one mislead
    // all. For a given Ps it changes H by about the same share of itself.
    private const double SharedKappaShare = 0.3;
    private const double LeastSharedKappa = 0.01;

    /// <summary>The flags that tell of the station's RFs, and not of its distribution.</summary>
    private const CrustWarning OfRfs =
        CrustWarning.FewRfs | CrustWarning.RejectedRfs | CrustWarning.UnlikeTraining | CrustWarning.VirtualRfs;

    /// <summary>For each station its joint estimate, or null where its neighbours do not help.</summary>
    public static CrustEstimate?[] Of(IReadOnlyList<ArrayStation> stations, HkSettings settings)
    {
        Dictionary<ArrayStation, CrustEstimate> joint = new(ReferenceEqualityComparer.Instance);
        foreach (StationTree tree in StationTree.Connect(Placed(stations)).Where(tree => tree.Count >= LeastStations))
        {
            foreach (var (station, prediction) in tree.Stations.Zip(Predictions(tree)))
            {
                int earthquakes = EarthquakesAround(station, tree);
                if (earthquakes >= LeastEarthquakes)
                    joint[station] = Estimate(station, Combine(station, prediction, earthquakes), settings);
            }
        }

        return [.. stations.Select(station => joint.GetValueOrDefault(station))];
    }

    private static ArrayStation[] Placed(IReadOnlyList<ArrayStation> stations)
    {
        Dictionary<Position, int> counts = stations.CountBy(station => station.Position).ToDictionary();
        bool IsReal(Position position) => position.IsValid && position != default && counts[position] < Unplaced;
        return [.. stations.Where(station => IsReal(station.Position))];
    }

    /// <summary>What the others say of each station; nothing if the stations are unrelated.</summary>
    private static float[][] Predictions(StationTree tree)
    {
        double[] weights = StationVoice.Weights(tree.Stations);
        List<ScoredField> fields = new FieldFit(tree, weights).Find();
        return AreRelated(fields[0], tree) ? Predict(tree, fields, weights) : [];
    }

    private static bool AreRelated(ScoredField best, StationTree tree)
    {
        CrustField field = best.Field;
        double betweenNeighboursKm = field.Thickness.Given(0, field.Correlation(tree.MedianLinkKm)).Spread;
        return best.Score > LeastScore && betweenNeighboursKm < UnrelatedKm;
    }

    /// <summary>The predictions averaged over the fields by their scores.</summary>
    private static float[][] Predict(StationTree tree, List<ScoredField> fields, double[] weights)
    {
        HkSurface grid = tree.Stations[0].Evidence.Probability;
        float[][] voices =
        [
            .. tree.Stations.Zip(weights, (station, weight) =>
                StationVoice.Of(station.Evidence, weight, thinning: (1, 1))
            ),
        ];
        float[][] predictions = [.. voices.Select(voice => new float[voice.Length])];
        double total = fields.Sum(scored => Math.Exp(scored.Score - fields[0].Score));
        foreach (var (field, score) in fields)
        {
            float share = (float)(Math.Exp(score - fields[0].Score) / total);
            TreeMessages messages = new(tree, new(field, grid), voices);
            foreach (var (sum, prediction) in predictions.Zip(messages.Predictions()))
                TensorPrimitives.MultiplyAdd(prediction, share, sum, sum);
        }

        return predictions;
    }

    /// <summary>
    /// A source's echo that deconvolution leaves behind comes at the same time at every station, and looks just like a
    /// level interface. Only other earthquakes can tell them apart.
    /// </summary>
    private static int EarthquakesAround(ArrayStation station, StationTree tree)
    {
        IEnumerable<ArrayStation> near = tree.Stations.OrderBy(station.KmTo).Take(Neighbourhood);
        return near.SelectMany(other => other.Earthquakes).Distinct().Count();
    }

    /// <summary>Turns what the others say, in place, into the station's distribution.</summary>
    private static float[] Combine(ArrayStation station, float[] prediction, int earthquakes)
    {
        TensorPrimitives.Multiply(prediction, StationVoice.Likelihood(station.Evidence, thinning: (1, 1)), prediction);

        // The more a station's RFs contradict its neighbours, the likelier it is a stranger, who keeps its own answer.
        double agreement = TensorPrimitives.Sum<float>(prediction);
        double asStranger = StrangerChance / (StrangerChance + (1 - StrangerChance) * agreement);
        double ownShare = double.Lerp(asStranger, 1, MisledByOne / (earthquakes * earthquakes));
        TensorPrimitives.Multiply(prediction, (float)((1 - ownShare) / agreement), prediction);
        TensorPrimitives.MultiplyAdd(station.Evidence.Probability.Values, (float)ownShare, prediction, prediction);
        return prediction;
    }

    private static CrustEstimate Estimate(ArrayStation station, float[] probability, HkSettings settings)
    {
        var (_, _, evidence, own) = station;
        CrustDistribution distribution = new(evidence.Probability with { Values = probability }, Inside: 1);
        CrustEstimate raw = distribution.Estimate(Method, own.RfCount, settings with { VpKmS = own.Crust.Vp });
        CrustEstimate stated = evidence.Cover.AddTo(evidence.Errors.Apply(raw)).Flagged(own.Warnings & OfRfs);
        double sharedKappa = Math.Max(LeastSharedKappa, SharedKappaShare * own.KappaError);
        return stated with
        {
            HErrorKm = double.Hypot(stated.HErrorKm, sharedKappa * stated.Crust.ThicknessKm),
            KappaError = double.Hypot(stated.KappaError, sharedKappa),
        };
    }
}
