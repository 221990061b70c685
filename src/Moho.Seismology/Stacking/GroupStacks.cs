using System.Numerics.Tensors;

namespace Moho.Seismology.Stacking;

/// <summary>One row of the H-κ grid, as each group of a station's RFs adds to it. A resample is a sum of these.</summary>
internal sealed class GroupStacks
{
    // The parts of a row: the stack of the RFs, and those of the cosine and sine of their instantaneous phase.
    public const int Amplitude = 0;
    public const int Cos = 1;
    public const int Sin = 2;

    private readonly HkBootstrap.Term[] _terms;
    private readonly HkSettings _settings;
    private readonly int _parts;
    private readonly int _paddedWidth;
    private readonly float[] _cells;

    /// <param name="terms">They are dealt to the groups in turn.</param>
    public GroupStacks(HkBootstrap.Term[] terms, int groups, HkSettings settings)
    {
        _terms = terms;
        _settings = settings;
        _parts = terms[0].Parts.Length;
        Count = groups;
        Width = settings.Thickness.Count;
        _paddedWidth = (Width + ResampleKernel.Lanes - 1) / ResampleKernel.Lanes * ResampleKernel.Lanes;
        _cells = new float[groups * _parts * _paddedWidth];
    }

    public int Count { get; }

    public int Width { get; }

    public bool HasPhases => _parts > 1;

    /// <summary>Its last cell is repeated to fill the last tile.</summary>
    public Span<float> Row(int group, int part) => _cells.AsSpan((group * _parts + part) * _paddedWidth, _paddedWidth);

    public void MoveTo(int row)
    {
        Array.Clear(_cells);
        GridAxis thickness = _settings.Thickness;
        PhaseWeights weights = PhaseWeights.Normalised(_settings.Weights, total: 1.0 / _terms.Length);
        for (int i = 0; i < _terms.Length; i++)
        {
            var (parts, slowness, late) = _terms[i];
            MohoDelays perKm = HkStack.DelaysPerKm(_settings, row, slowness);
            for (int part = 0; part < _parts; part++)
            {
                Span<float> cells = Row(i % Count, part);
                HkStack.AddToRow(cells[..Width], parts[part], perKm, thickness, weights, late);
                cells[Width..].Fill(cells[Width - 1]);
            }
        }
    }

    /// <summary>The row of the RFs as they are, each taken once.</summary>
    public float[] Total(int part)
    {
        float[] total = new float[Width];
        for (int group = 0; group < Count; group++)
            TensorPrimitives.Add(total, Row(group, part)[..Width], total);
        return total;
    }
}
