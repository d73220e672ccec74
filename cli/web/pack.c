/* What bundle.mjs wrote, and an empty name to end it. */
__asm__(
    ".pushsection .rodata\n"
    ".global exadevs_web_pack\n"
    "exadevs_web_pack:\n"
    ".incbin \"" EXADEVS_WEB_PACK "\"\n"
    ".byte 0\n"
    ".popsection\n");
