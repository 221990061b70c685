namespace Moho.Seismology.Imaging;

/// <summary>Depths below sea level.</summary>
internal readonly record struct DepthRange(double TopKm, double BottomKm)
{
    public double MiddleKm => (TopKm + BottomKm) / 2;
}
