/* The kernel maps code in blocks of 64 KiB, so what runs together lies together, and what seldom runs lies apart.
   The patterns match mangled names, the first that fits wins, and one that matches nothing does no harm. */
SECTIONS {
  .text.each_turn : {
    *(.text.*vfdash_core* .text.*vfdash_widgets* .text.*vfdash_drivers* .text.*6vfdash7runtime* .text.*RawVecInner*)
  }
  .text.seldom : {
    *(.text.*4zbus7address* .text.*zbus..address* .text.*4core5slice*addr2line*)
    *(.text.*zbus* .text.*zruntime* .text.*dbus* .text.*mpris* .text.*pulseaudio* .text.*tracing*)
    *(.text.*rustfft* .text.*realfft* .text.*num_complex*)
    *(.text.*6vfdash7preview* .text.*tiny_skia* .text.*N3png* .text.*png..* .text.*N3gif* .text.*gif..* .text.*N5image*
      .text.*LT$image..* .text.*zlib_rs* .text.*fdeflate* .text.*miniz_oxide* .text.*weezl* .text.*moxcms* .text.*pxfm*)
    *(.text.*tiny_http* .text.*6vfdash6studio* .text.*6vfdash7lcdproc* .text.*unicode_bidi*)
    *(.text.*clap_complete* .text.*clap_mangen* .text.*clap_builder6output* .text.*clap_builder5error*)
    *(.text.*gimli* .text.*addr2line* .text.*rustc_demangle* .text.*encoding_rs*)
    *(.text.*quicksort* .text.*heapsort* .text.*stable5drift* .text.*driftsort* .text.*stable5merge* .text.*small_sort* .text.*sort?_stable* .text.*4sort6shared5pivot*)
    *(.text.*PluginFunc* .text.*clap_builder..error* .text.*jiff*5error* .text.*jiff..error*)
    *(.text.*8commands5check* .text.*8commands6decode* .text.*8commands6doctor* .text.*8commands6export*
      .text.*8commands5panel* .text.*8commands9reference* .text.*8commands6render* .text.*8commands5setup*
      .text.*6vfdash7samples* .text.*6vfdash10simulation* .text.*6script7explain* .text.*6script8pictures*)
  }
} INSERT AFTER .text;
