namespace Moho.Seismology.Imaging;

/// <summary>Turns a <see cref="CcpStack"/> into an image with errors, and picks its interfaces.</summary>
/// <param name="mohoRange">The depths at which the Moho is sought.</param>
internal sealed class CcpBootstrap(
    CcpStack stack,
    CcpSettings settings,
    DepthRange mohoRange,
    Conversion conversion = Conversion.Ps
)
{
    private readonly int _depths = stack.Depths.Count;

    public CcpImage Run(SeededRandom random, CancellationToken cancellation = default)
    {
        float[][] phases = StackAll();
        Scatter ofAmplitudes = new(phases[(int)settings.Phase]);
        float[] amplitudes = new float[_depths];
        void Tally(int bin, StackedBin resampled)
        {
            resampled.Amplitudes(settings.Phase, amplitudes);
            ofAmplitudes.Add(bin * _depths, amplitudes);
        }

        HorizonBootstrap ofMoho = new(stack, new MohoHorizon(mohoRange));
        HorizonPicks moho = ofMoho.Run(settings.Resamples, random, Tally, cancellation);
        float[] errors = new float[stack.Counts.Length];
        for (int cell = 0; cell < errors.Length; cell++)
            errors[cell] = ofAmplitudes.Error(cell, stack.GroupsIn(cell / _depths, cell % _depths));
        CcpImage image = new(stack.Layout, stack.Depths, phases, settings.Phase, errors, stack.Counts, moho);

        // In P RFs the crust's multiples hide the lithosphere's base.
        if (conversion == Conversion.Ps)
            return image;
        HorizonBootstrap ofDrop = new(stack, DropHorizon.Beneath(ofMoho.TrackedKm, stack.Depths, image.Amplitudes));
        return image with
        {
            Conversion = conversion,
            Drop = ofDrop.Run(settings.Resamples, random, resampled: null, cancellation),
        };
    }

    /// <summary>The amplitudes of each phase from all the data. Sp has no multiples before S, so those are NaN.</summary>
    private float[][] StackAll()
    {
        float[][] phases = [.. Enum.GetValues<ImagedPhase>().Select(_ => new float[stack.Counts.Length])];
        StackedBin stacked = stack.NewBin();
        for (int bin = 0; bin < stack.Layout.Count; bin++)
        {
            stack.Stack(bin, EarthquakeGroups.EachOnce, stacked);
            foreach (ImagedPhase phase in Enum.GetValues<ImagedPhase>())
            {
                Span<float> amplitudes = phases[(int)phase].AsSpan(bin * _depths, _depths);
                if (conversion == Conversion.Ps || phase == ImagedPhase.Ps)
                    stacked.Amplitudes(phase, amplitudes);
                else
                    amplitudes.Fill(float.NaN);
            }
        }

        return phases;
    }
}
