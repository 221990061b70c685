using System.IO;
using System.Linq;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;
using Mono.Cecil;
using Mono.Cecil.Cil;

/// <summary>Copies TorchSharp.dll, making each thread hold on to the latest scalars that it has created.</summary>
public sealed class KeepScalarsAlive : Task
{
    /// <summary>A power of two, and far more than any one operation takes.</summary>
    private const int Kept = 64;

    [Required]
    public string Source { get; set; }

    [Required]
    public string Destination { get; set; }

    public override bool Execute()
    {
        using ModuleDefinition module = ModuleDefinition.ReadModule(Source);
        TypeDefinition scalar = module.GetType("TorchSharp.Scalar");
        FieldDefinition recent = AddThreadStaticField(scalar, "t_recent", new ArrayType(scalar));
        FieldDefinition next = AddThreadStaticField(scalar, "t_next", module.TypeSystem.Int32);
        RememberEachInstance(scalar, recent, next);

        Directory.CreateDirectory(Path.GetDirectoryName(Destination));
        File.Delete(Destination); // It may be hard-linked to a library that is loaded.
        module.Write(Destination);
        return true;
    }

    private static FieldDefinition AddThreadStaticField(TypeDefinition owner, string name, TypeReference type)
    {
        ModuleDefinition module = owner.Module;
        TypeReference threadStatic = new("System", "ThreadStaticAttribute", module, module.TypeSystem.CoreLibrary);
        MethodReference constructor = new(".ctor", module.TypeSystem.Void, threadStatic) { HasThis = true };

        // How an attribute without arguments is encoded (ECMA-335, II.23.3).
        byte[] noArguments = { 1, 0, 0, 0 };

        FieldDefinition field = new(name, FieldAttributes.Private | FieldAttributes.Static, type);
        field.CustomAttributes.Add(new CustomAttribute(constructor, noArguments));
        owner.Fields.Add(field);
        return field;
    }

    /// <summary>Makes the constructor begin by putting the instance into a ring of the most recent ones.</summary>
    private static void RememberEachInstance(TypeDefinition scalar, FieldDefinition recent, FieldDefinition next)
    {
        MethodDefinition constructor = scalar.Methods.Single(method => method.IsConstructor && !method.IsStatic);
        ILProcessor il = constructor.Body.GetILProcessor();
        Instruction first = il.Body.Instructions[0];
        Instruction store = il.Create(OpCodes.Ldsfld, recent);
        Instruction[] prologue =
        {
            // t_recent ??= new Scalar[Kept];
            il.Create(OpCodes.Ldsfld, recent),
            il.Create(OpCodes.Brtrue, store),
            il.Create(OpCodes.Ldc_I4, Kept),
            il.Create(OpCodes.Newarr, scalar),
            il.Create(OpCodes.Stsfld, recent),
            // t_recent[t_next = (t_next + 1) & (Kept - 1)] = this;
            store,
            il.Create(OpCodes.Ldsfld, next),
            il.Create(OpCodes.Ldc_I4_1),
            il.Create(OpCodes.Add),
            il.Create(OpCodes.Ldc_I4, Kept - 1),
            il.Create(OpCodes.And),
            il.Create(OpCodes.Dup),
            il.Create(OpCodes.Stsfld, next),
            il.Create(OpCodes.Ldarg_0),
            il.Create(OpCodes.Stelem_Ref),
        };
        foreach (Instruction instruction in prologue)
            il.InsertBefore(first, instruction);
    }
}
