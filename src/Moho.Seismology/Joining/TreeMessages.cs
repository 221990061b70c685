using System.Numerics.Tensors;

namespace Moho.Seismology.Joining;

/// <summary>
/// Belief propagation (Pearl, 1988). On a tree, one pass towards the first station and one pass back give each station
/// exactly what all the others say of its crust, however many peaks their likelihoods have.
/// </summary>
internal sealed class TreeMessages
{
    /// <summary>Products of many likelihoods stay above this, since subnormal numbers are slow.</summary>
    private const float Least = 1e-18f;

    private readonly StationTree _tree;
    private readonly FieldOnGrid _field;
    private readonly IReadOnlyList<float[]> _voices;

    /// <summary>For each station, its own voice times those of all stations beyond it.</summary>
    private readonly float[][] _gathered;

    /// <summary>What each station sent to its parent.</summary>
    private readonly float[][] _sent;

    /// <summary>Makes the first pass.</summary>
    /// <param name="voices">For each station, the likelihood that it shows to the others.</param>
    public TreeMessages(StationTree tree, FieldOnGrid field, IReadOnlyList<float[]> voices)
    {
        _tree = tree;
        _field = field;
        _voices = voices;
        _gathered = [.. voices.Select(voice => (float[])[.. voice])];
        _sent = new float[tree.Count][];
        for (int i = tree.Count - 1; i > 0; i--)
        {
            var (parent, km) = tree.Links[i];
            LogEvidence += Math.Log(Normalise(_gathered[i]));
            _sent[i] = field.Carry(_gathered[i], km);
            TensorPrimitives.Multiply(_gathered[parent], _sent[i], _gathered[parent]);
            LogEvidence += Math.Log(Normalise(_gathered[parent]));
        }

        LogEvidence += Math.Log(Normalise(_gathered[0]));
    }

    /// <summary>The logarithm of how well the field explains all the voices.</summary>
    public double LogEvidence { get; }

    /// <summary>
    /// Makes the second pass, once: for each station in turn, the probability of each crust by the field and by the
    /// other stations alone.
    /// </summary>
    public IEnumerable<float[]> Predictions()
    {
        for (int i = 0; i < _tree.Count; i++)
        {
            float[] cells = new float[_gathered[i].Length];
            if (i > 0)
            {
                // The parent has heard everything by now. It must not echo this station's own message.
                var (parent, km) = _tree.Links[i];
                TensorPrimitives.Divide(_gathered[parent], _sent[i], cells);
                Normalise(cells);
                TensorPrimitives.Multiply(_gathered[i], _field.Carry(cells, km), _gathered[i]);
                Normalise(_gathered[i]);
            }

            TensorPrimitives.Divide(_gathered[i], _voices[i], cells);
            Normalise(cells);
            TensorPrimitives.Multiply(cells, _field.Prior, cells);
            yield return cells;
        }
    }

    /// <summary>Scales a likelihood so that its mean under the field's prior is one, and gives the mean it had.</summary>
    private double Normalise(float[] likelihood)
    {
        float mean = TensorPrimitives.Dot<float>(likelihood, _field.Prior);
        TensorPrimitives.Divide(likelihood, mean, likelihood);
        TensorPrimitives.Clamp(likelihood, Least, 1 / Least, likelihood);
        return mean;
    }
}
