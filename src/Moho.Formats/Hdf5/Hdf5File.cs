using System.Runtime.CompilerServices;
using Moho.Formats.Packed;
using PureHDF;
using PureHDF.Selections;

namespace Moho.Formats.Hdf5;

/// <summary>Opens HDF5 files of waveforms, and reads their values whatever type they are stored in.</summary>
internal static class Hdf5File
{
    public const int MaxObjects = 1_000_000;

    private const int MaxDepth = 16;
    private const long SuspectBytes = 64 << 20;

    public static bool Recognises(ReadOnlySpan<byte> head) => head is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    /// <summary>Null for HDF5 that is neither ASDF nor the rf package's.</summary>
    public static FileContents? Read(InputFile file) =>
        Open(file, root => Text(root, "file_format")?.ToLowerInvariant() switch
            {
                "asdf" => Asdf.Read(root, file.Path),
                "obspyh5" => ObspyH5.Read(root, file.Path),
                _ => null,
            });

    public static T Open<T>(InputFile file, Func<IH5Group, T> read)
    {
        long allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            using var root = H5File.Open(new GuardedStream(file.Bytes));
            return read(root);
        }
        catch (Exception exception) when (exception is not BadFileException)
        {
            // PureHDF reports damage with whatever exception its reading runs into, plain Exception included.
            throw new BadFileException(
                "The HDF5 file is damaged, or is stored in a way that Moho cannot read: big-endian, compressed by "
                    + "another filter than gzip, or compressed with libver='latest' of HDF5 2. Copy or write it again.",
                exception
            );
        }
        finally
        {
            // It also reserves an array of whatever length a damaged field gives. That costs no memory while it stays
            // untouched, so it is handed back before it can be cleared for another use.
            if (GC.GetAllocatedBytesForCurrentThread() - allocatedBefore > SuspectBytes + 10 * file.Length)
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    /// <summary>Every dataset in and below a group, with its path in the file.</summary>
    public static IEnumerable<(string Path, IH5Dataset Dataset)> DatasetsIn(IH5Group top, string path)
    {
        Queue<(IH5Group Group, string Path, int Depth)> groups = new([(top, path, 0)]);
        int count = 0;
        while (groups.TryDequeue(out var parent))
        {
            foreach (IH5Object child in parent.Group.Children())
            {
                if (++count > MaxObjects || parent.Depth > MaxDepth)
                {
                    throw new BadFileException(
                        $"The HDF5 file has over {MaxObjects:N0} objects, or groups over {MaxDepth} deep. Split it."
                    );
                }

                string childPath = $"{parent.Path}/{child.Name}";
                if (child is IH5Group group)
                    groups.Enqueue((group, childPath, parent.Depth + 1));
                else if (child is IH5Dataset dataset)
                    yield return (childPath, dataset);
                else if (child is IH5UnresolvedLink)
                    throw new BadFileException($"The HDF5 file's link {childPath} leads nowhere.");
            }
        }
    }

    /// <summary>Null unless the attribute is there, and is text.</summary>
    public static string? Text(IH5Object owner, string name) =>
        owner.AttributeExists(name) ? Text(owner.Attribute(name)) : null;

    public static string? Text(IH5Attribute? attribute)
    {
        bool isText = attribute?.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength;
        return isText && IsSingle(attribute!) ? attribute!.Read<string>()?.TrimEnd('\0') : null;
    }

    /// <summary>Null unless the attribute is one finite number.</summary>
    public static double? Number(IH5Attribute? attribute)
    {
        if (attribute is null || !IsSingle(attribute))
            return null;
        double number = (attribute.Type.Class, attribute.Type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 8) => attribute.Read<double>(),
            (H5DataTypeClass.FloatingPoint, 4) => attribute.Read<float>(),
            (H5DataTypeClass.FixedPoint, 8) => attribute.Read<long>(),
            (H5DataTypeClass.FixedPoint, 4) => attribute.Read<int>(),
            _ => double.NaN,
        };
        return double.IsFinite(number) ? number : null;
    }

    /// <summary>Null unless the dataset is one row of values that lie in this file.</summary>
    public static long? CountOf(IH5Dataset dataset)
    {
        bool isHere = dataset.Layout.Class != H5DataLayoutClass.VirtualStorage;
        bool hasHugeChunks =
            dataset.Layout.Class == H5DataLayoutClass.Chunked
            && dataset.Layout.Chunks.Any(length => length > Limits.Samples);
        ulong[] shape = dataset.Space.Dimensions;
        bool isRow = shape.Length == 1 && shape[0] is > 0 and <= int.MaxValue;
        return isHere && isRow && !hasHugeChunks ? (long)shape[0] : null;
    }

    public static double[] Samples(IH5Dataset dataset, int first, int count)
    {
        T[] Read<T>() => dataset.Read<T[]>(new HyperslabSelection((ulong)first, (ulong)count));

        IH5DataType type = dataset.Type;
        bool isFloat = type.Class == H5DataTypeClass.FloatingPoint;
        bool isSigned = type.Class == H5DataTypeClass.FixedPoint && type.FixedPoint.IsSigned;
        return type.Size switch
        {
            8 when isFloat => Read<double>(),
            4 when isFloat => Array.ConvertAll(Read<float>(), sample => (double)sample),
            8 when isSigned => Array.ConvertAll(Read<long>(), sample => (double)sample),
            4 when isSigned => Array.ConvertAll(Read<int>(), sample => (double)sample),
            2 when isSigned => Array.ConvertAll(Read<short>(), sample => (double)sample),
            _ => throw new BadFileException("The HDF5 file's samples are neither floats nor signed integers."),
        };
    }

    private static bool IsSingle(IH5Attribute attribute) =>
        attribute.Space.Type != H5DataspaceType.Null && attribute.Space.Dimensions is [] or [1];

    /// <summary>Stops the library where a damaged file's pointers would lead it round in a circle.</summary>
    private sealed class GuardedStream(ByteSource bytes) : SourceStream(bytes)
    {
        private const int BufferLength = 4096;

        private readonly ByteSource _bytes = bytes;

        /// <summary>A sound file's structures are read many times over, but not so many.</summary>
        private long _readsLeft = 1_000_000 + 20 * bytes.Length;

        // The library asks for a few bytes at a time.
        private byte[] _buffer = [];
        private long _bufferStart;

        public override int Read(Span<byte> buffer)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            if (--_readsLeft < 0 || Position < 0 || buffer.Length > Length - Position)
                throw new EndOfStreamException();
            if (buffer.Length >= BufferLength)
                return base.Read(buffer);

            if (Position < _bufferStart || Position + buffer.Length > _bufferStart + _buffer.Length)
            {
                _buffer = _bytes.Read(Position, BufferLength);
                _bufferStart = Position;
            }

            _buffer.AsSpan((int)(Position - _bufferStart), buffer.Length).CopyTo(buffer);
            Position += buffer.Length;
            return buffer.Length;
        }
    }
}
