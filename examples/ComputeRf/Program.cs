// Computes one receiver function from the three SAC files of a record: ComputeRf Z.sac N.sac E.sac
using Moho.Formats;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;

SeismicFile[] files = [.. args.Select(SeismicFile.Open)];
OrientedTrace[] channels = [.. files.Select(ReadChannel)];

ReceiverFunction rf = ReceiverFunction.From(
    channels,
    files[0].Channels[0].Position,
    files[0].Events[0],
    deconvolution: new() { Gaussian = 2.5 }
);

Console.WriteLine(
    $"# {rf.Ray.DistanceDeg:0.0} deg away at a back-azimuth of {rf.Ray.BackAzimuthDeg:0}; "
        + $"the fit is {rf.FitPercent:0} %"
);
Console.WriteLine("time_s,radial,transverse");
for (double time = -1; time <= 20; time += 0.25)
{
    float radial = rf.Radial.At(time);
    float transverse = rf.Transverse!.At(time);
    Console.WriteLine(FormattableString.Invariant($"{time},{radial:0.0000},{transverse:0.0000}"));
}

// A SAC file holds one trace, and its header says which way the channel points.
static OrientedTrace ReadChannel(SeismicFile file)
{
    var header = file.Channels[0];
    Direction axis = Direction.From(header.AzimuthDeg!.Value, header.DipDeg!.Value);
    return new OrientedTrace(file.ReadTraces()[0], axis);
}
