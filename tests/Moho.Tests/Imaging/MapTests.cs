using Moho.Reports.Figures;
using Moho.Seismology.Earth;
using SkiaSharp;

namespace Moho.Tests.Imaging;

public sealed class MapTests
{
    [Theory]
    [InlineData(-30, 25, -33, 33)] // South Africa
    [InlineData(67, -178, 63, -177)] // Chukotka, beyond the date line
    [InlineData(-17.8, 178, -19, -179.9)] // Fiji
    [InlineData(-80, 100, -60, 100)] // Antarctica, by longitude and latitude
    [InlineData(-89, 0, -74, -175)] // and about the pole
    [InlineData(78, -40, 88, 100)] // Greenland
    public void Land_and_sea_lie_where_they_do_on_Earth(
        double landLatitude,
        double landLongitude,
        double seaLatitude,
        double seaLongitude
    )
    {
        Position land = new(landLatitude, landLongitude);
        Position sea = new(seaLatitude, seaLongitude);
        BaseMap map = new("", [land, sea]);
        using Figure figure = map.Figure;
        using SKBitmap picture = new(figure.Width, figure.Height);
        using (SKCanvas canvas = new(picture))
            figure.RenderPlot(canvas);
        SKColor ColourAt(Position place) => picture.GetPixel((int)map.At(place).X, (int)map.At(place).Y);

        Assert.Equal(BaseMap.Land.ToSKColor(), ColourAt(land));
        Assert.Equal(BaseMap.Sea.ToSKColor(), ColourAt(sea));
    }
}
