using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

/// <summary>
/// Copies a little-endian ELF64 library, marking one needed symbol version as weak so that the loader does not insist
/// on it. Each offset is followed by the name of its field in elf.h.
/// </summary>
public sealed class WeakenVersionNeed : Task
{
    private const uint VersionNeedsSection = 0x6ffffffe; // SHT_GNU_verneed
    private const byte Weak = 2; // VER_FLG_WEAK

    /// <summary>The magic number, then the marks of 64 bits and of little-endian order.</summary>
    private static readonly byte[] Signature = { 0x7f, (byte)'E', (byte)'L', (byte)'F', 2, 1 };

    [Required]
    public string Source { get; set; }

    [Required]
    public string Destination { get; set; }

    [Required]
    public string Version { get; set; }

    public override bool Execute()
    {
        byte[] elf = File.ReadAllBytes(Source);
        if (!elf.Take(Signature.Length).SequenceEqual(Signature))
        {
            Log.LogError(Source + " is not a little-endian ELF64 file.");
            return false;
        }

        foreach (int section in SectionHeaders(elf))
        {
            int type = ReadInt32(elf, section + 4); // sh_type
            if (type == VersionNeedsSection)
                WeakenInSection(elf, section);
        }

        if (!File.Exists(Destination) || !File.ReadAllBytes(Destination).SequenceEqual(elf))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Destination));
            File.Delete(Destination); // It may be hard-linked to a library that is loaded.
            File.WriteAllBytes(Destination, elf);
        }

        return true;
    }

    /// <summary>The section is a chain of needed libraries, each with a chain of the versions needed of it.</summary>
    private void WeakenInSection(byte[] elf, int section)
    {
        int namesSection = SectionHeader(elf, ReadInt32(elf, section + 0x28)); // sh_link
        int names = ReadInt32(elf, namesSection + 0x18); // sh_offset
        int libraries = ReadInt32(elf, section + 0x2c); // sh_info
        int library = ReadInt32(elf, section + 0x18); // sh_offset
        for (int i = 0; i < libraries; i++)
        {
            int versions = ReadUInt16(elf, library + 2); // vn_cnt
            int version = library + ReadInt32(elf, library + 8); // vn_aux
            for (int j = 0; j < versions; j++)
            {
                string name = ReadText(elf, names + ReadInt32(elf, version + 8)); // vna_name
                if (name == Version)
                    elf[version + 4] |= Weak; // vna_flags
                version += ReadInt32(elf, version + 12); // vna_next
            }

            library += ReadInt32(elf, library + 12); // vn_next
        }
    }

    private static IEnumerable<int> SectionHeaders(byte[] elf)
    {
        int count = ReadUInt16(elf, 0x3c); // e_shnum
        return Enumerable.Range(0, count).Select(index => SectionHeader(elf, index));
    }

    private static int SectionHeader(byte[] elf, int index)
    {
        int table = ReadInt32(elf, 0x28); // e_shoff
        int size = ReadUInt16(elf, 0x3a); // e_shentsize
        return table + index * size;
    }

    private static int ReadUInt16(byte[] elf, int at) => BitConverter.ToUInt16(elf, at);

    private static int ReadInt32(byte[] elf, int at) => BitConverter.ToInt32(elf, at);

    private static string ReadText(byte[] elf, int at)
    {
        int end = Array.IndexOf(elf, (byte)0, at);
        return Encoding.ASCII.GetString(elf, at, end - at);
    }
}
