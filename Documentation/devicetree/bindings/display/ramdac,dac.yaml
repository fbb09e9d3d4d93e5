# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/ramdac,dac.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Discrete video DAC or palette chip

maintainers:
  - The ramdac project <ramdac@example.invalid>

description:
  The chip behind a bridge, or the set of them where each has one channel.

properties:
  compatible:
    enum:
      - adi,adv476
      - adi,adv7125
      - adi,hdl3805bm
      - adi,hdl3806bm
      - adi,hdl3806cm
      - amd,am8151a
      - brooktree,bt476
      - brooktree,bt477
      - brooktree,bt478
      - hit,hd153109cp
      - hit,hd153109cp-65
      - hit,hd153109fs
      - hit,hd153109fs-65
      - hit,hd153109ma
      - hit,hd153109ma-65
      - inmos,imsg171
      - inmos,imsg176
      - ramdac,resistor
      - signetics,ne5150
      - signetics,ne5151
      - signetics,ne5152
      - usc,usc1850
      - usc,usc1852

  ramdac,wiring:
    description:
      One index goes to all channels, each channel has its own part of the pixel,
      or one chip shows grey. The default is indexed for a chip with a table, and
      otherwise direct.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [indexed, direct, mono]

  ramdac,dac-bits:
    description:
      The resolution of each channel, where the card decides it. On a Bt478 that
      is the level of the 8/6 pin, and the default is 8.
    minimum: 1
    maximum: 8

  ramdac,max-clock-mhz:
    description:
      The fastest dot clock, which is the speed grade in the part's marking. The
      default is 50 for an ADV7125 or resistors, and otherwise 35.
    minimum: 26
    maximum: 330

  ramdac,sync:
    description: The channels that carry composite sync at start-up.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [none, red, green, blue, red+green, red+blue, green+blue, all]
    default: none

  ramdac,pedestal:
    description: Black above blank at start-up. The default is the chip's lowest.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [0 IRE, 7.5 IRE, 10 IRE]

  ramdac,output:
    description: The outputs that are on at start-up.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [analog, analog+digital, digital]
    default: analog

  ramdac,bright:
    description: The 10 % bright current is on at start-up.
    type: boolean

  ramdac,reference-white:
    description: The picture is white at start-up.
    type: boolean

  ramdac,pixel-mask:
    description: The pixel mask at start-up.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    default: 255

  amd,ecl-mode:
    description: LC is grounded, for ECL inputs and a faster dot clock.
    type: boolean

  amd,military-grade:
    description: The part has the lower of the two ECL clock limits.
    type: boolean

  usc,invert:
    description: INVERT is high.
    type: boolean

  usc,sync-trim-lsb:
    description: The current added at SADJ, from -112 to 112.
    $ref: /schemas/types.yaml#/definitions/int32

  usc,blank-trim-lsb:
    description: The current added at CADJ, from -21 to 21.
    $ref: /schemas/types.yaml#/definitions/int32

  usc,bright-trim-lsb:
    description: The current added at BADJ, from -28 to 28.
    $ref: /schemas/types.yaml#/definitions/int32

required:
  - compatible

allOf:
  - if:
      properties:
        compatible:
          contains:
            pattern: '^hit,'
    then:
      properties:
        ramdac,wiring:
          const: indexed
        ramdac,sync:
          enum: [none, all]
        ramdac,pedestal:
          enum: [0 IRE, 7.5 IRE]
        ramdac,bright: false
        ramdac,reference-white: false
    else:
      properties:
        ramdac,output: false

  - if:
      properties:
        compatible:
          contains:
            pattern: '^hit,hd153109cp'
    then:
      properties:
        ramdac,output:
          enum: [analog, analog+digital]

  - if:
      properties:
        compatible:
          contains:
            pattern: '^signetics,'
    then:
      properties:
        ramdac,wiring:
          enum: [indexed, direct]
        ramdac,sync:
          enum: [none, green]
        ramdac,pedestal:
          const: 10 IRE

  - if:
      properties:
        compatible:
          contains:
            pattern: '^adi,hdl'
    then:
      properties:
        ramdac,wiring:
          const: indexed
        ramdac,pedestal:
          const: 7.5 IRE

  - if:
      properties:
        compatible:
          contains:
            const: amd,am8151a
    then:
      properties:
        ramdac,pedestal:
          const: 10 IRE
        ramdac,bright: false
        ramdac,reference-white: false
    else:
      properties:
        amd,ecl-mode: false
        amd,military-grade: false

  - if:
      properties:
        compatible:
          contains:
            pattern: '^usc,'
    then:
      properties:
        ramdac,wiring:
          enum: [direct, mono]
    else:
      properties:
        usc,invert: false

  - if:
      not:
        properties:
          compatible:
            contains:
              const: usc,usc1850
    then:
      properties:
        usc,sync-trim-lsb: false
        usc,blank-trim-lsb: false
        usc,bright-trim-lsb: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - adi,adv476
              - adi,adv7125
              - brooktree,bt476
              - brooktree,bt477
              - brooktree,bt478
              - inmos,imsg171
              - inmos,imsg176
              - ramdac,resistor
    then:
      properties:
        ramdac,bright: false
        ramdac,reference-white: false
    else:
      properties:
        ramdac,max-clock-mhz: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - adi,adv476
              - brooktree,bt476
              - inmos,imsg171
              - inmos,imsg176
    then:
      properties:
        ramdac,wiring:
          const: indexed
        ramdac,sync:
          const: none
        ramdac,pedestal:
          const: 0 IRE

  - if:
      properties:
        compatible:
          contains:
            enum:
              - brooktree,bt477
              - brooktree,bt478
    then:
      properties:
        ramdac,wiring:
          const: indexed
        ramdac,pedestal:
          enum: [0 IRE, 7.5 IRE]

  - if:
      properties:
        compatible:
          contains:
            const: brooktree,bt478
    then:
      properties:
        ramdac,sync:
          enum: [none, all]
        ramdac,dac-bits:
          enum: [6, 8]

  - if:
      properties:
        compatible:
          contains:
            const: adi,adv7125
    then:
      properties:
        ramdac,wiring:
          const: direct
        ramdac,sync:
          enum: [none, green]
        ramdac,pedestal:
          const: 0 IRE

  - if:
      properties:
        compatible:
          contains:
            const: ramdac,resistor
    then:
      properties:
        ramdac,wiring:
          const: direct
        ramdac,sync:
          const: none
        ramdac,pedestal:
          const: 0 IRE
        ramdac,max-clock-mhz:
          maximum: 200
      required:
        - ramdac,dac-bits

  - if:
      not:
        properties:
          compatible:
            contains:
              enum:
                - brooktree,bt478
                - ramdac,resistor
    then:
      properties:
        ramdac,dac-bits: false

  - if:
      properties:
        compatible:
          contains:
            const: inmos,imsg171
    then:
      properties:
        ramdac,max-clock-mhz:
          maximum: 50

  - if:
      properties:
        compatible:
          contains:
            enum:
              - adi,adv476
              - inmos,imsg176
    then:
      properties:
        ramdac,max-clock-mhz:
          maximum: 66

  - if:
      properties:
        compatible:
          contains:
            pattern: '^brooktree,'
    then:
      properties:
        ramdac,max-clock-mhz:
          maximum: 80

additionalProperties: false
