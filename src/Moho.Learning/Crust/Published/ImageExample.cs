using Moho.Seismology;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;

namespace Moho.Learning.Crust.Published;

/// <summary>A simulated station's image as the regressors see it, and what is to be found in it.</summary>
/// <param name="HKm">For a Vp of <see cref="PublishedModel.ReferenceVpKmS"/>.</param>
/// <param name="Delays">Of the Moho's phases, through all the layers.</param>
internal sealed record ImageExample(float[] Pixels, double HKm, double Kappa, MohoDelays Delays)
{
    public static ImageExample Of(float[] pixels, CrustTruth truth)
    {
        double hKm = truth.ThicknessKm * PublishedModel.ReferenceVpKmS / truth.VpKmS;
        return new(pixels, hKm, truth.Kappa, CrustLabel.Of(truth).Observed);
    }

    /// <summary>Another station that is as likely, so that a network cannot learn the stations by heart.</summary>
    public ImageExample Augmented(ImageShape shape, SeededRandom random)
    {
        double stretch = random.LogUniform(0.82, 1.22);
        int turnRows = random.Below(shape.Height);
        bool isMirrored = random.Chance(0.5);
        return Transformed(shape, stretch, turnRows, isMirrored);
    }

    /// <summary>
    /// Stretching time about direct P gives the RFs of a thicker crust with the same κ. Turning or mirroring the
    /// back-azimuths changes neither.
    /// </summary>
    public ImageExample Transformed(ImageShape shape, double stretch, int turnRows, bool isMirrored)
    {
        // A pixel is the mean of several samples, and so stands for the time at their middle.
        double samplesPerPixel = (double)BackAzimuthImage.Columns / shape.Width;
        double directP = (-PhaseStacks.StartS / PhaseStacks.IntervalS + 0.5) / samplesPerPixel - 0.5;

        float[] pixels = new float[shape.Pixels];
        for (int row = 0; row < shape.Height; row++)
        {
            int sourceRow = ((isMirrored ? shape.Height - 1 - row : row) + turnRows) % shape.Height;
            ReadOnlySpan<float> source = Pixels.AsSpan(sourceRow * shape.Width, shape.Width);
            for (int column = 0; column < shape.Width; column++)
                pixels[row * shape.Width + column] = Interpolate(source, directP + (column - directP) / stretch);
        }

        return new(pixels, stretch * HKm, Kappa, stretch * Delays);
    }

    private static float Interpolate(ReadOnlySpan<float> row, double column)
    {
        if (column < 0 || column >= row.Length - 1)
            return BackAzimuthImage.Zero;
        int left = (int)column;
        return float.Lerp(row[left], row[left + 1], (float)(column - left));
    }
}

/// <summary>The images that a network learns from, and those that it is scored on.</summary>
/// <param name="Identity">Differs whenever the images do.</param>
internal sealed record ImageSet(ImageShape Shape, ImageExample[] Training, ImageExample[] Validation, string Identity);
