# SPDX-License-Identifier: MIT
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/epd,framebuffer.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Framebuffer of an SPI e-paper panel that is driven from userland

maintainers:
  - The epd authors <epd@example.org>

description:
  The kernel module epdfb binds to this node and reads the panel's name, size,
  rotation, depth and console. The daemon epdd reads the wiring. The panel's SPI
  device is a node of its own, because it must belong to spidev.

properties:
  compatible:
    const: epd,framebuffer

  epd,panel:
    $ref: /schemas/types.yaml#/definitions/string
    description: The panel's id, as "epdctl panels" lists it.

  epd,board:
    $ref: /schemas/types.yaml#/definitions/string
    description: The board's name. It gives the wiring if this node has none.

  epd,width:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    description: In pixels, in the panel's native orientation.

  epd,height:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    description: In pixels, in the panel's native orientation.

  rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 90, 180, 270]
    default: 0
    description: Degrees by which the framebuffer is turned clockwise onto the glass.

  epd,depth:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [16, 32]
    default: 32
    description: Bits a pixel of the fbdev node.

  epd,console:
    type: boolean
    description: The text console may take this display.

  epd,spi:
    $ref: /schemas/types.yaml#/definitions/phandle
    description: The panel's "epd,spi-panel" node.

  dc-gpios:
    maxItems: 1
    description:
      Data or command. The flags of all the lines are ignored, since the levels
      are the panel's to say.

  reset-gpios:
    maxItems: 1

  busy-gpios:
    maxItems: 1

  power-gpios:
    minItems: 1
    maxItems: 3
    description:
      High while the panel is in use. Only the first entry counts, and an empty
      one means that there is no such line.

  select-gpios:
    minItems: 2
    maxItems: 4
    description:
      For a panel whose chips have a chip select each, in the order of its file.

  epd,vcom:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      For an IT8951, which has no D/C. The volts that are printed on the panel's
      cable, such as "-1.50".

  epd,reset-pulse-us:
    default: 2000
    description: How long RESET is held low.

dependencies:
  epd,spi: [reset-gpios, busy-gpios]
  dc-gpios: ["epd,spi"]

required:
  - compatible
  - epd,panel
  - epd,width
  - epd,height

additionalProperties: false

examples:
  - |
    epd-cs0 {
        compatible = "epd,framebuffer";
        epd,panel = "waveshare-2in9-v2";
        epd,width = <128>;
        epd,height = <296>;
        rotation = <90>;
        epd,spi = <&epd_wires>;
        dc-gpios = <&gpio 25 0>;
        reset-gpios = <&gpio 17 1>;
        busy-gpios = <&gpio 24 0>;
    };
