namespace Moho.Seismology.Imaging;

/// <summary>An interface that is followed through an image: where it is sought, and what speaks for it.</summary>
internal abstract class Horizon(DepthRange range)
{
    public DepthRange Range => range;

    /// <summary>Resamples that scatter by more than this have not followed one interface.</summary>
    public abstract double MaxErrorKm { get; }

    /// <summary>The evidence at a pick must be this many times its error.</summary>
    public abstract double MinSignificance { get; }

    /// <summary>With fewer earthquakes in a cell, their scatter says too little for a pick to be trusted.</summary>
    public virtual int MinEarthquakes => 3;

    /// <summary>That error is the RMS over the depths within this of the pick.</summary>
    public virtual double PoolingKm => 0;

    /// <summary>The error that the speeds add to a pick, as a share of its depth. With 0 they are taken as exact.</summary>
    public virtual float ShareFromSpeeds => 0;

    /// <summary>Fills both from the depth <paramref name="first"/> on. They are NaN where it cannot lie.</summary>
    /// <param name="pulse">The direct conversion, with the sign that makes the interface a peak.</param>
    /// <param name="evidence">How strongly the stack speaks for the interface.</param>
    public abstract void Read(int bin, StackedBin stacked, int first, Span<float> pulse, Span<float> evidence);

    /// <summary>What the pulse must exceed there, however small its error is.</summary>
    public virtual double LeastPulse(int bin, int depth) => 0;

    /// <summary>What resamples follow, once all the data have given these picks.</summary>
    public virtual Horizon Around(float[] pickedKm) => this;
}

/// <summary>The rise in speed at the base of the crust. In P RFs its multiples speak for it too.</summary>
internal sealed class MohoHorizon(DepthRange range) : Horizon(range)
{
    public override double MaxErrorKm => 5;

    public override double MinSignificance => 3;

    public override void Read(int bin, StackedBin stacked, int first, Span<float> pulse, Span<float> evidence)
    {
        stacked.Linear(ImagedPhase.Ps).Slice(first, pulse.Length).CopyTo(pulse);
        stacked.Evidence(first, evidence);
    }
}
