using ScottPlot;
using SkiaSharp;

namespace Moho.Reports.Figures;

/// <summary>
/// A smooth, opaque picture that fills a figure's frame behind everything else. SVG holds it as JPEG, in a fifth of
/// the room that an <see cref="Underlay"/> takes.
/// </summary>
internal sealed class Backdrop
{
    private const int JpegQuality = 92;

    private readonly SKColor[] _colours;
    private readonly int _columns;

    /// <param name="colourAt">Given the shares of the way from left to right, and from top to bottom.</param>
    public Backdrop(int columns, int rows, Func<double, double, Color> colourAt)
    {
        _columns = columns;
        _colours = new SKColor[rows * columns];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
                _colours[row * columns + column] = colourAt((column + 0.5) / columns, (row + 0.5) / rows).ToSKColor();
        }
    }

    public void Draw(SKCanvas canvas, PixelRect frame)
    {
        using SKBitmap bitmap = ToBitmap();
        using SKImage image = SKImage.FromBitmap(bitmap);
        canvas.DrawImage(image, frame.ToSKRect(), new SKSamplingOptions(SKFilterMode.Linear));
    }

    public string ToDataAddress()
    {
        SKJpegEncoderOptions options = new(
            JpegQuality,
            SKJpegEncoderDownsample.Downsample444,
            SKJpegEncoderAlphaOption.Ignore
        );
        using SKBitmap bitmap = ToBitmap();
        using SKPixmap pixels = bitmap.PeekPixels();
        using SKData jpeg = pixels.Encode(options)!;
        return $"data:image/jpeg;base64,{Convert.ToBase64String(jpeg.AsSpan())}";
    }

    private SKBitmap ToBitmap() => new(_columns, _colours.Length / _columns, isOpaque: true) { Pixels = _colours };
}
