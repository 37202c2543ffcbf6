//! The ioctls of `/dev/fbN`, as the kernel's `linux/fb.h` declares them. This is the only unsafe
//! code of this crate: the crates for framebuffers need bindgen, or map the device's memory.

use std::ffi::c_ulong;
use std::fs::File;
use std::io;
use std::mem::offset_of;
use std::os::unix::fs::{FileTypeExt, MetadataExt};

use rustix::ioctl::{Opcode, Updater, ioctl};

const FRAMEBUFFER_MAJOR: u32 = 29;
const GET_VARIABLE_INFO: Opcode = 0x4600;
const GET_FIXED_INFO: Opcode = 0x4602;
const GET_CONSOLE_MAP: Opcode = 0x460F;

// These opcodes do not hold their structs' sizes. The numbers are those that a C compiler gives.
const _: () = assert!(size_of::<RawVariableInfo>() == 160);
#[cfg(target_pointer_width = "64")]
const _: () = assert!(size_of::<RawFixedInfo>() == 80 && offset_of!(RawFixedInfo, stride) == 48);
#[cfg(target_pointer_width = "32")]
const _: () = assert!(size_of::<RawFixedInfo>() == 68 && offset_of!(RawFixedInfo, stride) == 44);

/// `struct fb_var_screeninfo`.
#[repr(C)]
#[derive(Default)]
pub(super) struct RawVariableInfo {
    pub size: [u32; 2],
    _virtual_size: [u32; 2],
    pub offset: [u32; 2],
    pub bits: u32,
    _grayscale: u32,
    /// For red, green, blue and opacity: the offset, the length, and whether the bits are reversed.
    pub fields: [[u32; 3]; 4],
    _rest: [u32; 20],
}

/// `struct fb_fix_screeninfo`.
#[repr(C)]
#[derive(Default)]
pub(super) struct RawFixedInfo {
    pub driver_name: [u8; 16],
    _memory_start: c_ulong,
    _memory_length: u32,
    pub layout_type: u32,
    _interleave: u32,
    pub visual: u32,
    _pan_steps: [u16; 3],
    pub stride: u32,
    _registers_start: c_ulong,
    _registers_length: u32,
    _accelerator: u32,
    _capabilities_and_reserved: [u16; 3],
}

/// `struct fb_con2fbmap`.
#[repr(C)]
struct RawConsoleMap {
    console: u32,
    framebuffer: u32,
}

/// The N of `/dev/fbN`, if the node is a framebuffer.
pub(super) fn framebuffer_number(node: &std::fs::Metadata) -> Option<u32> {
    let is_framebuffer =
        node.file_type().is_char_device() && rustix::fs::major(node.rdev()) == FRAMEBUFFER_MAJOR;
    is_framebuffer.then(|| rustix::fs::minor(node.rdev()))
}

/// An open file that is known to be a framebuffer. Another device could read these opcodes
/// differently.
pub(super) struct FramebufferFile {
    file: File,
    number: u32,
}

impl FramebufferFile {
    pub fn new(file: File) -> Option<Self> {
        let number = framebuffer_number(&file.metadata().ok()?)?;
        Some(Self { file, number })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn variable_info(&self) -> io::Result<RawVariableInfo> {
        let mut info = RawVariableInfo::default();
        // SAFETY: a framebuffer fills in this struct, which has only integers.
        unsafe { ioctl(&self.file, Updater::<GET_VARIABLE_INFO, _>::new(&mut info)) }?;
        Ok(info)
    }

    pub fn fixed_info(&self) -> io::Result<RawFixedInfo> {
        let mut info = RawFixedInfo::default();
        // SAFETY: a framebuffer fills in this struct, which has only integers.
        unsafe { ioctl(&self.file, Updater::<GET_FIXED_INFO, _>::new(&mut info)) }?;
        Ok(info)
    }

    /// Whether that text console, counted from 1, is assigned to this framebuffer.
    pub fn has_console(&self, console: u32) -> bool {
        let mut map = RawConsoleMap {
            console,
            framebuffer: u32::MAX,
        };
        // SAFETY: a framebuffer reads and fills in this struct, which has only integers.
        let outcome = unsafe { ioctl(&self.file, Updater::<GET_CONSOLE_MAP, _>::new(&mut map)) };
        outcome.is_ok() && map.framebuffer == self.number
    }
}
