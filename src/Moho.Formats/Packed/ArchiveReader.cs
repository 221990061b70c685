using System.Buffers;
using System.IO.Hashing;
using System.Text;

namespace Moho.Formats.Packed;

/// <summary>A file in an archive, named as if the archive were a folder.</summary>
/// <param name="Contents">Null if it has a fault, or is of no known format.</param>
internal sealed record ArchiveMember(string Path, FileContents? Contents, string? Fault = null);

/// <summary>
/// Reads the files of one tar or zip archive, and of the archives in it, where they lie. A member's name is only shown,
/// and never used to write anything.
/// </summary>
internal sealed class ArchiveReader
{
    public const int MaxFiles = 250_000;
    public const int MaxNesting = 3;

    /// <summary>Records pack to about half their size, and text to a twentieth.</summary>
    public const int MaxExpansion = 100;

    private const int MaxNameLength = 1024;

    /// <summary>A larger compressed member is unpacked once, and not again for each window of it.</summary>
    private const int SmallMemberBytes = 4 << 20;

    private readonly ReadOptions _options;
    private readonly List<ArchiveMember> _members = [];
    private long _bytesLeft;
    private int _filesLeft = MaxFiles;

    private ArchiveReader(ReadOptions options, long storedLength)
    {
        _options = options;
        _bytesLeft = Math.Max(Limits.BytesInMemory, MaxExpansion * storedLength);
    }

    private bool IsOverLimit => _bytesLeft < 0 || _filesLeft < 0;

    public static bool Recognises(ReadOnlySpan<byte> head) => Zip.Recognises(head) || Tar.Recognises(head);

    /// <summary>Null if no member is of a known format, as in a spreadsheet, which is a zip archive too.</summary>
    public static FileContents? Read(InputFile file, ReadOptions options)
    {
        ArchiveReader reader = new(options, file.StoredLength);
        reader.ReadArchive(file, nesting: 1);

        List<ArchiveMember> members = reader._members;
        FileContents[] known = [.. members.Select(member => member.Contents).OfType<FileContents>()];
        if (known.Length == 0 && members.TrueForAll(member => member.Fault is null))
            return null;

        IEnumerable<string> Named(Func<ArchiveMember, IEnumerable<string>> remarks) =>
            members.SelectMany(remarks, (member, remark) => NameWithin(file, member) + remark);
        return new($"{(Zip.Recognises(file.Head) ? "zip" : "tar")} archive")
        {
            Members = members,
            Traces = [.. known.SelectMany(contents => contents.Traces)],
            Events = [.. known.SelectMany(contents => contents.Events)],
            Channels = [.. known.SelectMany(contents => contents.Channels)],
            Problems = [.. Named(member => member.Fault is { } fault ? [fault] : member.Contents?.Problems ?? [])],
            Assumptions = [.. Named(member => member.Contents?.Assumptions ?? [])],
        };
    }

    private static string NameWithin(InputFile archive, ArchiveMember member) =>
        member.Path == archive.Path ? "" : $"{member.Path[(archive.Path.Length + 1)..]}: ";

    /// <summary>A relative path with no way up. Null for a hidden file, which is passed over as in a folder.</summary>
    private static string? SafeName(string name)
    {
        string printable = string.Concat(name.Take(MaxNameLength).Select(c => char.IsControl(c) ? '?' : c));
        string[] parts = [.. printable.Split('/', '\\').Where(part => part is not ("" or "." or ".."))];
        bool isHidden = parts.Any(part => part.StartsWith('.') || part == "__MACOSX");
        return isHidden || parts.Length == 0 ? null : string.Join(Path.DirectorySeparatorChar, parts);
    }

    private void ReadArchive(InputFile file, int nesting)
    {
        if (nesting > MaxNesting)
            throw new BadFileException($"Archives are nested more than {MaxNesting} deep here. Unpack the outer ones.");

        using InputFile? unpacked = Unpack(file);
        InputFile archive = unpacked ?? file;
        if (archive.Bytes is UnpackedBytes)
            Spend(archive.Length);

        foreach (var (name, entry) in List(archive))
        {
            string path = Path.Join(file.Path, name);
            try
            {
                ReadMember(archive, entry, path, nesting);
            }
            catch (Exception exception) when (BadFileException.Explains(exception) && !IsOverLimit)
            {
                _members.Add(new(path, null, exception.Message));
            }
        }
    }

    /// <summary>In order of name. Of two entries with one name the later stands, as when they are unpacked.</summary>
    private SortedDictionary<string, ArchiveEntry> List(InputFile archive)
    {
        SortedDictionary<string, ArchiveEntry> entries = new(StringComparer.Ordinal);
        try
        {
            foreach (
                ArchiveEntry entry in Zip.Recognises(archive.Head) ? Zip.List(archive.Bytes) : Tar.List(archive.Bytes)
            )
            {
                if (--_filesLeft < 0)
                    throw new BadFileException($"The archive holds more than {MaxFiles:N0} files. Unpack it first.");
                if (SafeName(entry.Name) is { } name)
                    entries[name] = entry;
            }
        }
        catch (BadFileException exception) when (entries.Count > 0 && !IsOverLimit)
        {
            _members.Add(new(archive.Path, null, exception.Message));
        }

        return entries;
    }

    private void ReadMember(InputFile archive, ArchiveEntry entry, string path, int nesting)
    {
        if (entry.Fault is not null)
            throw new BadFileException(entry.Fault);

        string address = FileAddress.OfSlice(archive.Address, entry.Start, entry.StoredLength);
        ByteSource bytes = new SliceBytes(archive.Bytes, entry.Start, entry.StoredLength, ownsWhole: false);
        if (entry.IsDeflated)
        {
            address = FileAddress.OfInflated(address);
            bytes = new UnpackedBytes(bytes, isGzip: false);
        }

        using InputFile member = new(path, address, bytes);
        if (entry.Crc32 is not null)
            Verify(bytes, entry);
        if (Recognises(member.Head))
        {
            ReadArchive(member, nesting + 1);
            return;
        }

        using InputFile? unpacked = entry.Length > SmallMemberBytes ? Unpack(member) : null;
        _members.Add(new(path, FileContents.Read(unpacked ?? member, _options)));
    }

    private void Verify(ByteSource bytes, ArchiveEntry entry)
    {
        Crc32 crc = new();
        if (Pass(bytes, crc.Append) != entry.Length || crc.GetCurrentHashAsUInt32() != entry.Crc32)
            throw new BadFileException("The file is damaged: its checksum in the zip archive does not fit.");
    }

    /// <summary>
    /// A compressed stream can only be read from its start, so it is copied once into the survey's cache. Null if the
    /// file is not compressed, or there is no survey.
    /// </summary>
    private InputFile? Unpack(InputFile file)
    {
        if (file.Bytes is not UnpackedBytes || _options.UnpackFolder is not { } folder)
            return null;

        string name = Convert.ToHexString(XxHash128.Hash(Encoding.UTF8.GetBytes(file.Address)));
        string copy = Path.Combine(Directory.CreateDirectory(folder).FullName, name);
        try
        {
            using FileStream to = File.Create(copy);
            Pass(file.Bytes, to.Write);
        }
        catch
        {
            File.Delete(copy);
            throw;
        }

        return new(file.Path, copy, new DiskBytes(copy));
    }

    /// <summary>Hands over all the bytes, a buffer at a time, and returns how many they were.</summary>
    private long Pass(ByteSource bytes, Action<ReadOnlySpan<byte>> take)
    {
        long PassStream(Stream stream)
        {
            using IMemoryOwner<byte> buffer = MemoryPool<byte>.Shared.Rent(1 << 16);
            long length = 0;
            while (true)
            {
                int read = stream.Read(buffer.Memory.Span);
                if (read == 0)
                    return length;
                Spend(read);
                take(buffer.Memory.Span[..read]);
                length += read;
            }
        }

        if (bytes is UnpackedBytes packed)
            return packed.Unpacking(PassStream);
        using Stream plain = bytes.OpenStream();
        return PassStream(plain);
    }

    private void Spend(long bytes)
    {
        _bytesLeft -= bytes;
        if (_bytesLeft < 0)
        {
            throw new BadFileException(
                $"The archive unpacks to over {Limits.Megabytes} and to more than {MaxExpansion} times its size. "
                    + "If you trust it, unpack it first."
            );
        }
    }
}
