//! The ioctls of `/dev/snd/controlCN`, as the kernel's `sound/asound.h` declares them. This is the
//! only unsafe code of this crate: the crates for ALSA need its library.

use std::ffi::{c_int, c_long};
use std::fs::File;
use std::io;

use rustix::ioctl::{Opcode, Updater, opcode};

const GROUP: u8 = b'U';
const CARD_INFO: Opcode = opcode::read::<RawCardInfo>(GROUP, 0x01);
const ELEMENT_LIST: Opcode = opcode::read_write::<RawElementList>(GROUP, 0x10);
const ELEMENT_INFO: Opcode = opcode::read_write::<RawElementInfo>(GROUP, 0x11);
const ELEMENT_READ: Opcode = opcode::read_write::<RawElementValue>(GROUP, 0x12);
const ELEMENT_WRITE: Opcode = opcode::read_write::<RawElementValue>(GROUP, 0x13);
const SUBSCRIBE_EVENTS: Opcode = opcode::read_write::<c_int>(GROUP, 0x16);
/// Its size counts the header alone.
const TLV_READ: Opcode = opcode::read_write::<[u32; 2]>(GROUP, 0x1A);

// An opcode holds its struct's size. These are the numbers that a C compiler gives.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
const _: () = assert!(ELEMENT_LIST == 0xC050_5510 && ELEMENT_READ == 0xC4C8_5512);
#[cfg(target_arch = "arm")]
const _: () = assert!(ELEMENT_LIST == 0xC048_5510 && ELEMENT_READ == 0xC2C8_5512);
const _: () = assert!(size_of::<RawCardInfo>() == 376 && size_of::<RawElementInfo>() == 272);

const MIXER_INTERFACE: c_int = 2;
const BOOLEAN_TYPE: c_int = 1;
const INTEGER_TYPE: c_int = 2;
const INACTIVE_ACCESS: u32 = 1 << 8;
const MAX_VALUES: usize = 128;
const MAX_TLV_WORDS: usize = 1024;

#[repr(C)]
struct RawCardInfo {
    _number_and_padding: [c_int; 2],
    id: [u8; 16],
    _driver: [u8; 16],
    name: [u8; 32],
    _other_texts: [u8; 304],
}

/// Names one element of a card, such as a volume or a switch.
#[repr(C)]
#[derive(Clone, Copy)]
pub(super) struct ElementId {
    number: u32,
    interface: c_int,
    _device_and_subdevice: [u32; 2],
    name: [u8; 44],
    /// Tells elements of the same name apart.
    pub index: u32,
}

impl ElementId {
    const EMPTY: Self = Self {
        number: 0,
        interface: 0,
        _device_and_subdevice: [0; 2],
        name: [0; _],
        index: 0,
    };

    pub fn name(&self) -> String {
        text_of(&self.name)
    }
}

#[repr(C)]
struct RawElementList {
    _offset: u32,
    space: u32,
    used: u32,
    count: u32,
    ids: *mut ElementId,
    _reserved: [u8; 50],
}

#[repr(C)]
struct RawElementInfo {
    id: ElementId,
    value_type: c_int,
    access: u32,
    count: u32,
    _owner: c_int,
    /// A union of 128 bytes. For an integer, it starts with the minimum and the maximum.
    limits: [c_long; 128 / size_of::<c_long>()],
    _reserved: [u8; 64],
}

#[repr(C)]
struct RawElementValue {
    id: ElementId,
    _indirect: u32,
    /// The values are a union, which is aligned for 64 bits on ARM too.
    _alignment: [i64; 0],
    values: [c_long; MAX_VALUES],
    _reserved: [u8; 128],
}

#[repr(C)]
struct RawTlv {
    element_number: u32,
    byte_count: u32,
    words: [u32; MAX_TLV_WORDS],
}

/// What an element holds.
pub(super) struct ElementInfo {
    pub is_switch: bool,
    pub channel_count: usize,
    pub min: i64,
    pub max: i64,
}

/// # Safety
///
/// `OPCODE` must take a pointer to a `T`, for whose fields any bytes are valid. A length in
/// `argument` must not pass the end of the memory that it is for.
unsafe fn call<const OPCODE: Opcode, T>(card: &File, argument: &mut T) -> io::Result<()> {
    // SAFETY: the caller's promise is the one that both need.
    Ok(unsafe { rustix::ioctl::ioctl(card, Updater::<OPCODE, T>::new(argument)) }?)
}

/// Its id, such as `PCH`, and its name.
pub(super) fn card_id_and_name(card: &File) -> io::Result<(String, String)> {
    let mut info = RawCardInfo {
        _number_and_padding: [0; _],
        id: [0; _],
        _driver: [0; _],
        name: [0; _],
        _other_texts: [0; _],
    };
    // SAFETY: the opcode is made from this type, which has only integers.
    unsafe { call::<CARD_INFO, _>(card, &mut info) }?;
    Ok((text_of(&info.id), text_of(&info.name)))
}

/// From now on, each change to the card makes the file readable.
pub(super) fn subscribe(card: &File) -> io::Result<()> {
    // SAFETY: the opcode is made from this type.
    unsafe { call::<SUBSCRIBE_EVENTS, c_int>(card, &mut 1) }
}

pub(super) fn mixer_elements(card: &File) -> io::Result<Vec<ElementId>> {
    let count = list_elements(card, &mut [])?.count;
    let mut ids = vec![ElementId::EMPTY; count as usize];
    let used = list_elements(card, &mut ids)?.used;
    ids.truncate(used as usize);
    ids.retain(|id| id.interface == MIXER_INTERFACE);
    Ok(ids)
}

fn list_elements(card: &File, ids: &mut [ElementId]) -> io::Result<RawElementList> {
    let mut list = RawElementList {
        _offset: 0,
        space: ids.len().try_into().unwrap_or(0),
        used: 0,
        count: 0,
        ids: ids.as_mut_ptr(),
        _reserved: [0; _],
    };
    // SAFETY: the opcode is made from this type. The kernel writes no more than `space` ids, which
    // have only integers.
    unsafe { call::<ELEMENT_LIST, _>(card, &mut list) }?;
    Ok(list)
}

/// `None` unless it is an integer or a switch that is in use.
pub(super) fn element_info(card: &File, id: ElementId) -> io::Result<Option<ElementInfo>> {
    let mut info = RawElementInfo {
        id,
        value_type: 0,
        access: 0,
        count: 0,
        _owner: 0,
        limits: [0; _],
        _reserved: [0; _],
    };
    // SAFETY: the opcode is made from this type, which has only integers.
    unsafe { call::<ELEMENT_INFO, _>(card, &mut info) }?;
    let has_known_type = matches!(info.value_type, BOOLEAN_TYPE | INTEGER_TYPE);
    if !has_known_type || info.access & INACTIVE_ACCESS != 0 {
        return Ok(None);
    }
    Ok(Some(ElementInfo {
        is_switch: info.value_type == BOOLEAN_TYPE,
        channel_count: (info.count as usize).min(MAX_VALUES),
        min: from_long(info.limits[0]),
        max: from_long(info.limits[1]),
    }))
}

pub(super) fn read_values(card: &File, id: ElementId, count: usize) -> io::Result<Vec<i64>> {
    let mut value = element_value(id, &[]);
    // SAFETY: the opcode is made from this type, which has only integers.
    unsafe { call::<ELEMENT_READ, _>(card, &mut value) }?;
    Ok(value
        .values
        .into_iter()
        .take(count)
        .map(from_long)
        .collect())
}

pub(super) fn write_values(card: &File, id: ElementId, values: &[i64]) -> io::Result<()> {
    // SAFETY: the opcode is made from this type, which has only integers.
    unsafe { call::<ELEMENT_WRITE, _>(card, &mut element_value(id, values)) }
}

/// The table that gives decibels for its values. It fails for an element that has none.
pub(super) fn read_tlv(card: &File, id: ElementId) -> io::Result<Vec<u32>> {
    let mut tlv = RawTlv {
        element_number: id.number,
        byte_count: size_of::<[u32; MAX_TLV_WORDS]>() as u32,
        words: [0; _],
    };
    // SAFETY: the opcode takes this header, and writes no more than `byte_count` bytes after it.
    unsafe { call::<TLV_READ, _>(card, &mut tlv) }?;
    Ok(tlv.words.into())
}

fn element_value(id: ElementId, values: &[i64]) -> RawElementValue {
    let mut raw = RawElementValue {
        id,
        _indirect: 0,
        _alignment: [],
        values: [0; _],
        _reserved: [0; _],
    };
    for (slot, &value) in raw.values.iter_mut().zip(values) {
        *slot = value as c_long;
    }
    raw
}

/// A `long` has 32 bits on armhf.
fn from_long(value: impl Into<i64>) -> i64 {
    value.into()
}

fn text_of(bytes: &[u8]) -> String {
    let text = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    crate::text::one_line(&String::from_utf8_lossy(text))
}
